// Streamlit adds an entry to the history whenever the server rewrites the address's settings, and clears them before
// it changes the page. This keeps one entry for each page that was opened, with the settings that it was left with.
// Each entry notes how many projects had been opened by then, since a project outdates those before it.
function keepOneEntryForEachPage(shared) {
  let leaving;
  const [push, replace] = [history.pushState.bind(history), history.replaceState.bind(history)];
  const stamped = (state) => ({ ...state, projects: shared.projects });
  history.pushState = (state, title, address) => {
    if (new URL(address, location.href).pathname === location.pathname) return replace(stamped(state), title, address);
    if (leaving && new URL(leaving).pathname === location.pathname) replace(stamped(state), title, leaving);
    leaving = undefined;
    push(stamped(state), title, address);
  };
  const clicked = ({ target }) => {
    if (target.closest?.("a, button, [role=menuitem]")) leaving = location.href;
  };
  // address.py then lets the address decide every setting, unless it is outdated.
  const returned = ({ isTrusted }) => {
    if (!isTrusted) return;
    const address = new URL(location.href);
    address.searchParams.set("returned", (history.state?.projects ?? 0) < shared.projects ? "outdated" : "1");
    replace(history.state, "", address);
    dispatchEvent(new PopStateEvent("popstate")); // Streamlit heard the first before the mark was there
  };
  addEventListener("click", clicked, true);
  addEventListener("popstate", returned);
}

