// Keeps one entry in the browser's history for each page that was opened, so that Back returns to the page before.
//
// Streamlit adds an entry whenever the server rewrites the address's settings. A click on a page link makes it do so
// twice, first to clear them and then to restore them, before or after the path changes, as the messages happen to
// arrive. Back would then land on one of those entries.
if (!window.gmcoreHistory) {
  window.gmcoreHistory = true;
  const push = history.pushState.bind(history);
  let leaving;
  addEventListener("click", ({ target }) => (leaving = target.closest?.("a") ? location.href : leaving), true);
  history.pushState = (state, title, address) => {
    if (new URL(address, location.href).pathname === location.pathname) {
      return history.replaceState(state, title, address);
    }
    // The page that is left keeps the settings that it had at the click.
    if (leaving && new URL(leaving).pathname === location.pathname) history.replaceState(state, title, leaving);
    leaving = undefined;
    push(state, title, address);
  };
}
