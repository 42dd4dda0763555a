// The bar at the top of every page, and what the browser's history and a reload need. bar.py mounts it.

const SHOWN_AS_COPIED = 2000; // ms

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".bar details[open]")) if (menu !== except) menu.open = false;
}

// Streamlit adds an entry to the history whenever the server rewrites the address's settings, and clears them before
// it changes the page. This keeps one entry for each page that was opened, with the settings that it was left with.
function watchTheWindow() {
  const shared = { leaving: undefined, unsaved: false };
  const push = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    if (new URL(address, location.href).pathname === location.pathname) {
      return history.replaceState(state, title, address);
    }
    const { leaving } = shared;
    if (leaving && new URL(leaving).pathname === location.pathname) history.replaceState(state, title, leaving);
    shared.leaving = undefined;
    push(state, title, address);
  };
  const clicked = ({ target }) => {
    if (target.closest?.("a, button, [role=menuitem]")) shared.leaving = location.href;
    closeMenus(target.closest?.("summary")?.parentElement);
  };
  const returned = ({ isTrusted }) => {
    if (!isTrusted) return;
    const address = new URL(location.href);
    address.searchParams.set("returned", "1"); // address.py then lets the address decide every setting
    history.replaceState(history.state, "", address);
    dispatchEvent(new PopStateEvent("popstate")); // Streamlit heard the first before the mark was there
  };
  addEventListener("click", clicked, true);
  addEventListener("popstate", returned);
  addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus());
  addEventListener("beforeunload", (event) => shared.unsaved && event.preventDefault());
  return shared;
}

// A page that is served without HTTPS has no navigator.clipboard.
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const field = document.body.appendChild(element("textarea", { value: text }));
    field.select();
    document.execCommand("copy");
    field.remove();
  }
}

function copyButton({ copy: label, copied }) {
  const button = element("button", {}, label);
  button.onclick = async () => {
    const address = new URL(location.href);
    address.searchParams.delete("lang"); // its reader has a language of their own
    await copy(address.href);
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

export default function ({ data, parentElement, setTriggerValue }) {
  window.gmcoreWindow ??= watchTheWindow();
  window.gmcoreWindow.unsaved = data.unsaved;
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
