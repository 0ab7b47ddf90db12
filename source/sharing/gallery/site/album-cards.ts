// The album tree as it is shown: a card for each album, a panel for one with albums in it, and lists below those.
import { counted } from '../../../system/text/text.js';
import { type Markup, markup } from './markup.js';
import type { SiteAlbum } from './site.js';

/** `root` leads from the page back to the site's root. `size` counts from the smallest picture. */
export function cover(album: SiteAlbum, root: string, size: number): Markup {
  const files = album.covers
    .flatMap(({ pictures }) => pictures[size] ?? pictures.slice(-1))
    .map(({ file }) => root + file);
  return markup`<span class="cover">${
    files[0] && markup`<img src="${files[0]}" data-covers="${files.join(' ')}" alt="" loading="lazy">`
  }</span>`;
}

export const spanAndCountOf = (album: SiteAlbum): string =>
  [album.span, counted(album.count, 'photo').replace(' ', '\u00a0')].filter(Boolean).join(' · ');

const link = (album: SiteAlbum, root: string, size: number): Markup => markup`
  <a href="${root}${album.folder}index.html">${cover(album, root, size)}
    <span class="words"><b><bdi>${album.name}</bdi></b> <small>${spanAndCountOf(album)}</small></span>
  </a>`;

const list = ({ albums }: SiteAlbum, root: string): Markup | false =>
  albums.length > 0 &&
  markup`<ul class="rows">${albums.map((album) => markup`<li>${link(album, root, 0)}${list(album, root)}</li>`)}</ul>`;

const card = (album: SiteAlbum, root: string): Markup =>
  markup`<li class="card">${link(album, root, 1)}${list(album, root)}</li>`;

const panel = (album: SiteAlbum, root: string): Markup => markup`
  <li class="card panel">${link(album, root, 1)}
    <ul class="cards">${album.albums.map((child) => card(child, root))}</ul>
  </li>`;

const alone = (album: SiteAlbum, root: string): Markup =>
  markup`<li class="card alone">${link(album, root, 1)}</li>`;

export function albumCards({ albums }: SiteAlbum, root: string): Markup {
  const isCard = (at: number): boolean => albums[at]?.albums.length === 0;
  const formOf = (at: number) => (!isCard(at) ? panel : isCard(at - 1) || isCard(at + 1) ? card : alone);
  return markup`
    <nav aria-label="Albums"><ul class="cards">${albums.map((album, at) => formOf(at)(album, root))}</ul></nav>`;
}
