// A download button holds what the page showed when it was drawn, and a redraw withdraws that. So a
// click just after an entry waits until the server has drawn the button again, with the entry in it.
if (!window.peakplanDownloads) {
    window.peakplanDownloads = true;
    const BUTTON = '[data-testid="stDownloadButton"] button';
    const TEXT = 'textarea, input:is([type="text"], [type="number"]):not([role="combobox"])';
    const PATIENCE = 5000; // ms; an entry that changes nothing brings no redraw
    const STEADY = 4; // looks in a row, 100 ms apart, as one redraw may set off another
    const draw = () => document.getElementById("links")?.dataset.draw;
    const labelled = (label) => [...document.querySelectorAll(BUTTON)].filter((button) => button.textContent === label);
    const stale = (button) => button.closest('[data-stale="true"]');
    let unsent = null, sent = null, pressed = null, waiting = new Set(), passing = false;
    const send = () => { unsent = null; sent = { draw: draw(), at: Date.now() }; };
    const pending = () => unsent?.isConnected || (sent && sent.draw === draw() && Date.now() - sent.at < PATIENCE);
    // The redraw may replace the button or move it, so it is known by its label and its turn.
    const describe = (button) => ({ label: button.textContent, turn: labelled(button.textContent).indexOf(button) });
    const hold = ({ label, turn }) => {
        const key = `${turn} ${label}`, page = location.pathname;
        if (waiting.has(key)) return;
        waiting.add(key);
        if (unsent) { unsent.blur(); send(); }
        document.body.style.cursor = "progress";
        let steady = 0;
        const timer = setInterval(() => {
            const button = labelled(label)[turn];
            const idle = document.querySelector('[data-test-script-state="notRunning"]');
            steady = !pending() && (button ? !stale(button) : idle) ? steady + 1 : 0;
            if (steady < STEADY && page === location.pathname) return;
            clearInterval(timer);
            waiting.delete(key);
            document.body.style.cursor = "";
            passing = true;
            if (page === location.pathname) button?.click();
            passing = false;
        }, 100);
    };
    const on = (kind, listener) => document.addEventListener(kind, listener, true);
    on("input", ({ target }) => { send(); if (target.matches(TEXT)) unsent = target; });
    on("focusout", ({ target }) => { if (target === unsent) send(); });
    on("keydown", ({ target, key, ctrlKey, metaKey }) => {
        if (target === unsent && key === "Enter" && (target.matches("input") || ctrlKey || metaKey)) send();
    });
    on("pointerdown", (event) => {
        const button = event.button === 0 && event.target.closest?.(BUTTON);
        pressed = button && pending() ? { ...describe(button), x: event.clientX, y: event.clientY } : null;
    });
    on("pointerup", ({ clientX, clientY }) => {
        if (pressed && Math.hypot(clientX - pressed.x, clientY - pressed.y) < 10) hold(pressed);
        pressed = null;
    });
    on("click", (event) => {
        const button = event.target.closest?.(BUTTON);
        if (!button || passing || !(waiting.size || pending() || stale(button))) return;
        event.preventDefault();
        event.stopPropagation();
        hold(describe(button));
    });
}
