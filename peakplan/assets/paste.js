// Sends the text that is pasted into the grid of ratings, before the grid can spread it over cells.
// The grid takes a paste only while it has the focus, so the shortcut moves that to a hidden box.
export default function ({ parentElement, setTriggerValue }) {
  const box = parentElement.querySelector("textarea");
  const LAST_CAPACITY_COLUMN = 2;
  let from = null;

  function divert(event) {
    const shortcut = (event.ctrlKey || event.metaKey) && (event.code === "KeyV" || /^v$/i.test(event.key));
    const canvas = event.target.closest?.(".st-key-rating-grid canvas");
    if (!canvas || !(shortcut || (event.shiftKey && event.key === "Insert"))) return;
    const [column, row] = canvas.querySelector('td[aria-selected="true"]')?.id.match(/\d+/g).map(Number) ?? [];
    if (column > LAST_CAPACITY_COLUMN) return; // units and power factors stay where they land
    from = { canvas, row: row ?? null, firm: column === LAST_CAPACITY_COLUMN };
    event.stopPropagation();
    box.focus({ preventScroll: true });
  }

  box.onpaste = (event) => {
    event.preventDefault();
    setTriggerValue("pasted", { text: event.clipboardData.getData("text/plain"), row: from.row, firm: from.firm });
  };
  box.onkeyup = () => from.canvas.focus({ preventScroll: true });
  window.removeEventListener("keydown", window.peakplanPaste, true);
  window.addEventListener("keydown", (window.peakplanPaste = divert), true);
}
