// Shows a page of the manual. Its links turn the page without a reload, which would end the session.
export default function ({ parentElement, data, setTriggerValue }) {
  const article = parentElement.querySelector("article");
  article.onclick = (event) => {
    const href = event.target.closest("a")?.getAttribute("href");
    if (!href?.startsWith("?") || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const address = new URLSearchParams(href);
    setTriggerValue("followed", { topic: address.get("topic"), section: address.get("section") });
  };

  // Any other redraw leaves the reader where they have scrolled to.
  const shown = JSON.stringify(data);
  if (article.shown === shown) return;
  Object.assign(article, { shown, className: "manual", lang: data.language, innerHTML: data.html });
  for (const wide of article.querySelectorAll("pre, table")) wide.tabIndex = 0;
  const heading = [...article.querySelectorAll("[data-section]")].find((h) => h.dataset.section === data.section);
  const pictures = [...article.querySelectorAll("img")].map((picture) => picture.decode());
  Promise.allSettled(pictures).then(() => {
    if (heading) heading.scrollIntoView();
    else article.closest('[data-testid="stMain"]')?.scrollTo(0, 0);
  });
}
