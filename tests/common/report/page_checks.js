// Evaluated in an open report. Its value lists what a reader could not read, and what the page says.
(() => {
    const all = (selector, root = document) => [...root.querySelectorAll(selector)];
    const faults = [];
    if (document.documentElement.scrollWidth > innerWidth)
        faults.push('the page is wider than the window');
    if (all('script, img, iframe, object, a, [onerror], [onload]').length > 0)
        faults.push('the page holds an active element');
    if (/\b(nan|inf|null)\b/.test(document.body.innerHTML))
        faults.push('the page holds a number that is none');
    for (const figure of all('figure')) {
        const labels = all('svg text', figure).map(text => ({
            text: text.textContent,
            box: text.getBoundingClientRect(),
        }));
        labels.forEach((a, index) => {
            if (a.box.height < 11 || a.box.left < 0)
                faults.push(`${a.text} is too small or cut off`);
            // A box is taller than its letters, and more so in a fallback font.
            const apart = b => a.box.right <= b.box.left || b.box.right <= a.box.left ||
                Math.abs(a.box.bottom + a.box.top - b.box.bottom - b.box.top) / 2 >= 11;
            for (const b of labels.slice(0, index).filter(b => !apart(b)))
                faults.push(`${a.text} overlaps ${b.text}`);
        });
    }
    return {
        faults: faults.join('; '),
        text: document.body.innerText,
        labels: all('svg text, svg title').map(node => node.textContent).join('\n'),
        figures: all('[data-figure]').map(node => ({path: node.dataset.figure, text: node.innerText})),
    };
})()
