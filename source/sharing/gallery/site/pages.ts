import { generatorTag, sealedPage } from '../build/page-seal.js';
import { albumCards, cover, spanAndCountOf } from './album-cards.js';
import type { Assets } from './assets.js';
import { type Markup, markup } from './markup.js';
import type { SiteAlbum } from './site.js';
import { type Context, type GalleryView, views } from './views.js';

export interface GalleryStyle {
  assets: Assets;
  keepLocation: boolean;
}

const icon = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="3" fill="#2b2723"/>' +
    '<circle cx="11" cy="5" r="2" fill="#e3a857"/><path d="M2 13l4-6 3 4 2-2 3 4z" fill="#f4efe7"/></svg>',
)}`;

const address = (album: SiteAlbum, root: string): string => `${root}${album.folder}index.html`;

const hero = (album: SiteAlbum, above: readonly SiteAlbum[], root: string): Markup => markup`
  <header class="hero">${cover(album, root, 2)}
    <div class="top">
      <nav aria-label="Albums above this one">
        ${above.map((each) => markup`<a href="${address(each, root)}"><bdi>${each.name}</bdi></a>`)}
      </nav>
      <button class="theme" type="button" aria-label="Switch between light and dark"></button>
    </div>
    <div class="title"><h1><bdi>${album.name}</bdi></h1><p>${spanAndCountOf(album)}</p></div>
  </header>`;

function photos(album: SiteAlbum, view: GalleryView, context: Context): Markup {
  const tab = ({ file, label }: GalleryView): Markup =>
    markup`<a href="${file}#photos"${file === view.file && markup` aria-current="page"`}>${label}</a>`;
  return markup`
    <section id="photos">
      <div class="bar"><h2><a href="#top"><bdi>${album.name}</bdi></a></h2><nav aria-label="Views">${views.map(tab)}</nav></div>
      <ul class="${view.name}">${album.items.map((item) => view.show(item, context))}</ul>
    </section>`;
}

function neighbours(album: SiteAlbum, siblings: readonly SiteAlbum[], root: string): Markup {
  const at = siblings.indexOf(album);
  const link = (other: SiteAlbum | undefined, relation: string, label: string): Markup | undefined =>
    other &&
    markup`<a rel="${relation}" href="${address(other, root)}"><small>${label}</small> <bdi>${other.name}</bdi></a>`;
  return markup`<footer>${link(siblings[at - 1], 'prev', 'Newer')}${link(siblings[at + 1], 'next', 'Older')}</footer>`;
}

function page(
  album: SiteAlbum,
  above: readonly SiteAlbum[],
  view: GalleryView,
  { assets, keepLocation }: GalleryStyle,
): string {
  const root = album.folder.replace(/[^/]+/g, '..');
  return markup`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      ${{ html: generatorTag }}
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="color-scheme" content="light dark">
      <title>${album.name}${above[0] && ` · ${above[0].name}`}</title>
      <link rel="icon" href="${icon}">
      <link rel="stylesheet" href="${root}${assets.style.file}">
      <script src="${root}${assets.early.file}"></script>
      <script src="${root}${assets.lightbox.file}" defer></script>
    </head>
    <body>
      ${hero(album, above, root)}
      <main>
        ${album.albums.length > 0 && albumCards(album, root)}
        ${album.items.length > 0 && photos(album, view, { root, keepLocation })}
        ${album.count === 0 && markup`<p class="empty">There are no photos here yet.</p>`}
      </main>
      ${neighbours(album, above.at(-1)?.albums ?? [], root)}
    </body>
    </html>
  `.html;
}

/** Every page of a site, by its file. A page is written out only when its function is called. */
export function pagesOf(site: SiteAlbum, style: GalleryStyle): Map<string, () => string> {
  const pages = new Map<string, () => string>();
  const visit = (album: SiteAlbum, above: readonly SiteAlbum[]): void => {
    for (const child of album.albums) visit(child, [...above, album]);
    for (const view of album.items.length > 0 ? views.toReversed() : views.slice(0, 1)) {
      pages.set(album.folder + view.file, () => sealedPage(page(album, above, view, style)));
    }
  };
  // A page comes after those that it leads down to, which is the safe order to write them in.
  visit(site, []);
  return pages;
}
