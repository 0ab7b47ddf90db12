/* global document, history, location, window */
import PhotoSwipe from 'photoswipe';
import Lightbox from 'photoswipe/lightbox';

const links = [...document.querySelectorAll('a.open')];
const idOf = (index) => links[index].parentElement.id;
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

const lightbox = new Lightbox({
  gallery: '#photos',
  children: 'a.open',
  pswpModule: PhotoSwipe,
  bgOpacity: 1,
  loop: false,
  errorMsg: 'This picture could not be loaded',
  paddingFn: ({ x, y }) =>
    x > 640 && y > 520
      ? { top: 56, bottom: 84, left: 72, right: 72 }
      : { top: 0, bottom: 0, left: 0, right: 0 },
});

lightbox.addFilter('domItemData', (data, link) => {
  const { width, height } = link.dataset;
  const image = link.querySelector('img');
  const isClip = link.classList.contains('clip');
  return {
    ...data,
    type: isClip ? 'clip' : 'image',
    width: Number(width),
    height: Number(height),
    srcset: isClip ? undefined : image.srcset,
    thumbCropped: Boolean(link.closest('.gallery')),
  };
});

// Clips

lightbox.on('contentLoad', (event) => {
  const { content } = event;
  if (content.type !== 'clip') return;
  event.preventDefault();
  const { src, msrc } = content.data;
  const video = make('video', { src, controls: true, playsInline: true, preload: 'none' });
  if (msrc) video.poster = msrc;
  const notice = make('a', {
    href: src,
    download: '',
    textContent: 'This browser can’t play the clip. Download it',
  });
  video.addEventListener('error', () => video.replaceWith(notice));
  content.element = make('div', { className: 'pswp__content player' });
  content.element.append(video);
});
const videoOf = (content) => content?.element?.querySelector('video');
// Where a browser forbids playing unasked, the controls are there.
lightbox.on('contentActivate', ({ content }) =>
  videoOf(content)
    ?.play()
    .catch(() => undefined),
);
lightbox.on('contentDeactivate', ({ content }) => videoOf(content)?.pause());
lightbox.on('close', () => videoOf(lightbox.pswp.currSlide.content)?.pause());
// A drag on the controls seeks, and is not a swipe.
lightbox.on('pointerDown', (event) => {
  const { target, clientY } = event.originalEvent;
  if (target.matches('video') && clientY > target.getBoundingClientRect().bottom - 72) event.preventDefault();
});

// Captions and keys

lightbox.on('uiRegister', () =>
  lightbox.pswp.ui.registerElement({
    name: 'caption',
    className: 'pswp__caption pswp__hide-on-close',
    appendTo: 'root',
    onInit: (element, viewer) =>
      viewer.on('change', () => {
        const { caption, name, date } = links[viewer.currIndex].dataset;
        element.replaceChildren(
          make('p', { dir: 'auto', textContent: caption || name }),
          make('small', { textContent: [date, caption && name].filter(Boolean).join(' · ') }),
        );
      }),
  }),
);

lightbox.on('keydown', ({ originalEvent }) => {
  const { pswp } = lightbox;
  const index = { Home: 0, End: links.length - 1, PageUp: pswp.currIndex - 1, PageDown: pswp.currIndex + 1 }[
    originalEvent.key
  ];
  if (index === undefined) return;
  originalEvent.preventDefault();
  pswp.goTo(index);
});

// An open photo has an address of its own, and Back closes it.

function followAddress() {
  const index = links.findIndex((_, at) => `#${idOf(at)}` === location.hash);
  if (index < 0) lightbox.pswp?.close();
  else if (lightbox.pswp) lightbox.pswp.goTo(index);
  else lightbox.loadAndOpen(index, { gallery: document.querySelector('#photos') });
}

lightbox.on('change', () => {
  const hash = `#${idOf(lightbox.pswp.currIndex)}`;
  if (history.state === 'photo') history.replaceState('photo', '', hash);
  else if (location.hash.startsWith('#photo-')) history.replaceState(null, '', hash);
  else history.pushState('photo', '', hash);
});
lightbox.on('close', () => {
  if (history.state === 'photo') history.back();
  else if (location.hash.startsWith('#photo-')) history.replaceState(null, '', '#photos');
});
window.addEventListener('popstate', followAddress);

lightbox.init();
followAddress();
