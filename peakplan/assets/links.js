// A field sends its value a moment after it is left, and names the page that it is on. That would
// undo a click on a link just before it, so such a click waits for the value to go first.
if (!window.peakplanLinks) {
    window.peakplanLinks = true;
    const LINK = 'a[data-testid="stPageLink-NavLink"]';
    const WAIT = 350; // ms; a table holds an edit back for 150
    let typed = false;
    document.addEventListener("input", () => { typed = true; }, true);
    document.addEventListener("click", (event) => {
        const link = event.target.closest?.(LINK);
        if (!link || !typed || event.ctrlKey || event.metaKey || event.shiftKey) return;
        typed = false;
        event.preventDefault();
        event.stopPropagation();
        document.activeElement?.blur();
        // The redraw may have replaced the link by then.
        const again = () => [...document.querySelectorAll(LINK)].find((one) => one.pathname === link.pathname);
        requestAnimationFrame(() => setTimeout(() => (link.isConnected ? link : again())?.click(), WAIT));
    }, true);
}
