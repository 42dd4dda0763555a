// The row of links to the pages. A plain click changes the page within the visit; any other opens a new visit.

export default function ({ data: { pages, current }, parentElement, setTriggerValue }) {
  const links = pages.map(([name, address]) => {
    const link = Object.assign(document.createElement("a"), { textContent: name, href: address });
    link.ariaCurrent = name === current ? "page" : null;
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
      event.preventDefault();
      setTriggerValue("chosen", name);
    };
    return link;
  });
  parentElement.querySelector("nav").replaceChildren(...links);
}
