// The bar at the top of every page, and the wait for what was just typed. bar.py mounts it, after internals/history.js.

const SHOWN_AS_COPIED = 2000; // ms
const LAST_WORD = 250; // ms within which a table or a slider reports its change
const FILE_FETCHED = 400; // ms within which the browser asks for a file that is ready
const WAITING = "st-key-current-"; // the class of a button that must act on the answer as it now is

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const pause = (ms) => new Promise((done) => setTimeout(done, ms));

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".bar details[open]")) if (menu !== except) menu.open = false;
}

// A box reports what was typed only when it is left, which the click on a button does. So the server is asked a
// question, and answers it at the end of a run that has heard all inputs. This is false if the visitor has gone on.
async function upToDate(shared) {
  const question = (shared.question = String(Date.now()));
  const page = location.pathname;
  const isWanted = () => shared.question === question && location.pathname === page;
  document.body.classList.add("waiting");
  await pause(LAST_WORD);
  shared.ask(question);
  while (isWanted() && !document.querySelector(`.answered[data-to="${question}"]`)) await pause(30);
  if (shared.question === question) document.body.classList.remove("waiting");
  return isWanted();
}

// The download may have saved the project. A run at the click itself could discard the file before it is made.
async function redrawAfter(button, shared) {
  const { question } = shared;
  do await pause(FILE_FETCHED);
  while (button.disabled && button.isConnected);
  await pause(FILE_FETCHED);
  if (shared.question === question) shared.ask(`${question} done`);
}

function watchTheWindow() {
  const shared = { unsaved: false, projects: 0 };
  const clicked = async (event) => {
    closeMenus(event.target.closest?.("summary")?.parentElement);
    const holder = event.target.closest?.("button")?.closest(`[class*="${WAITING}"]`);
    if (!holder || shared.isCurrent) return;
    event.stopPropagation();
    const name = [...holder.classList].find((each) => each.startsWith(WAITING));
    if (!(await upToDate(shared))) return;
    const button = document.getElementsByClassName(name)[0]?.querySelector("button");
    shared.isCurrent = true;
    button?.click();
    shared.isCurrent = false;
    if (button && shared.unsaved) redrawAfter(button, shared);
  };
  keepOneEntryForEachPage(shared);
  addEventListener("click", clicked, true);
  addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus());
  addEventListener("beforeunload", (event) => shared.unsaved && event.preventDefault());
  return shared;
}

// `text` is a promise. Safari copies only within the click, and a page without HTTPS has no navigator.clipboard.
async function copy(text) {
  try {
    const blob = text.then((words) => new Blob([words], { type: "text/plain" }));
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
  } catch {
    const field = document.body.appendChild(element("textarea", { value: await text }));
    field.select();
    document.execCommand("copy");
    field.remove();
  }
}

async function presentLink() {
  await upToDate(window.gmcoreWindow);
  const address = new URL(location.href);
  address.searchParams.delete("lang"); // its reader has a language of their own
  return address.href;
}

function copyButton({ copy: label, copied }) {
  const button = element("button", {}, label);
  button.onclick = async () => {
    await copy(presentLink());
    button.textContent = copied;
    setTimeout(() => (button.textContent = label), SHOWN_AS_COPIED);
  };
  return button;
}

function link({ name, address, label, second, current }, report) {
  const made = element("a", { href: `./${address}`, ariaCurrent: current ? "page" : null }, label);
  if (second) made.append(element("small", {}, second));
  made.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (!current) report("page", name);
  };
  return made;
}

function menu({ title, links }, report) {
  if (links.length === 1) return link({ ...links[0], label: title, second: "" }, report);
  const summary = element("summary", { className: links.some((each) => each.current) ? "current" : "" }, title);
  return element("details", {}, summary, element("div", {}, ...links.map((each) => link(each, report))));
}

export default function ({ data: { unsaved, projects, ...data }, parentElement, setStateValue, setTriggerValue }) {
  window.gmcoreWindow ??= watchTheWindow();
  Object.assign(window.gmcoreWindow, { unsaved, projects, ask: (question) => setStateValue("question", question) });
  document.documentElement.lang = data.language;
  const bar = parentElement.querySelector(".bar") ?? parentElement.appendChild(element("nav", { className: "bar" }));
  bar.report = setTriggerValue;
  const shown = JSON.stringify(data);
  if (shown === bar.shown) return;
  bar.shown = shown;
  const report = (...given) => bar.report(...given);
  const language = element("button", { onclick: () => report("language", data.other) }, data.other);
  bar.replaceChildren(...data.menus.map((each) => menu(each, report)), copyButton(data), language);
}
