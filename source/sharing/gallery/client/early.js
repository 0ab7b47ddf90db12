// What must happen before the first paint: the choice of light or dark, and of the covers.
/* global document, matchMedia, MutationObserver, window */

/** Storage may be forbidden, and then nothing is remembered. */
function remembered(storage, key, value) {
  try {
    if (value) window[storage].setItem(`tintype:${key}`, value);
    return window[storage].getItem(`tintype:${key}`);
  } catch {
    return null;
  }
}

const page = document.documentElement;
page.dataset.theme = remembered('localStorage', 'theme') ?? 'system';

document.addEventListener('click', ({ target }) => {
  if (!target.closest('.theme')) return;
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const next = (page.dataset.theme === 'system' ? system : page.dataset.theme) === 'dark' ? 'light' : 'dark';
  page.dataset.theme = next === system ? 'system' : next;
  remembered('localStorage', 'theme', page.dataset.theme);
});

const shown = new Set();
/** The sizes of one photo differ only in their ending. */
const photoOf = (file) => file.replace(/\.\d+\.jpg$/, '');

/** Never the cover of the last load, and if possible none that is on the page already. */
function drawCover(image) {
  const covers = image.dataset.covers.split(' ');
  const last = remembered('sessionStorage', covers[0]) ?? covers[0];
  const others = covers.filter((file) => file !== last);
  const fresh = others.filter((file) => !shown.has(photoOf(file)));
  const choices = [fresh, others, covers].find((files) => files.length > 0);
  const choice = choices[Math.floor(Math.random() * choices.length)];
  remembered('sessionStorage', covers[0], choice);
  shown.add(photoOf(choice));
  image.src = choice;
}

// Covers are lazy, so one that is swapped as soon as it is parsed has not begun to load.
const parsing = new MutationObserver((changes) => {
  for (const { addedNodes } of changes) {
    for (const node of addedNodes) if (node.dataset?.covers) drawCover(node);
  }
});
parsing.observe(page, { childList: true, subtree: true });
document.addEventListener('DOMContentLoaded', () => parsing.disconnect());
