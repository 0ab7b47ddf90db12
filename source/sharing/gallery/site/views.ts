// The three ways to show an album's photos. Each photo is a plain link, which the lightbox takes over if it runs.
import { basename } from 'node:path';
import type { Photo } from '../../../library/photo.js';
import { wordsOf } from '../../../metadata/facts/describe.js';
import { likelySizeOf } from '../../../pictures/sizes.js';
import { timeInWords } from '../../dates-in-words.js';
import { type Markup, markup } from './markup.js';
import type { SitePhoto } from './site.js';

export interface Context {
  /** Leads from the page back to the site's root. */
  root: string;
  keepLocation: boolean;
}

/** A tile takes the photo's own shape, short of a sliver. */
function ratioOf(photo: Photo): number {
  const { width, height } = likelySizeOf(photo);
  return Number(Math.min(5, Math.max(0.4, width / height)).toFixed(3));
}

/** `sizes` says how wide the picture is shown. */
function opener({ photo, pictures, clip }: SitePhoto, root: string, sizes: string): Markup {
  const [small, large] = [pictures[0], pictures.at(-1)];
  const { width, height } = large ?? likelySizeOf(photo);
  const [name, words] = [basename(photo.path), wordsOf(photo)];
  const sources = pictures.map((picture) => `${root}${picture.file} ${picture.width}w`).join(', ');
  const content = small
    ? markup`<img src="${root}${small.file}" srcset="${sources}" sizes="${sizes}" width="${width}" height="${height}"
        alt="${words || name}" loading="lazy" decoding="async">`
    : markup`<span>${name}</span>`;
  return markup`<a class="open${clip && ' clip'}" href="${root}${clip ?? large?.file}"
    data-width="${width}" data-height="${height}" data-name="${name}" data-date="${timeInWords(photo)}"
    data-caption="${words}">${content}</a>`;
}

function tile(item: SitePhoto, { root }: Context): Markup {
  const ratio = ratioOf(item.photo);
  const sizes = `(max-width: 640px) ${Math.min(100, Math.round(ratio * 42))}vw, ${Math.round(ratio * 290)}px`;
  const caption = wordsOf(item.photo);
  return markup`<li id="${item.id}" style="--ratio:${ratio}">${opener(item, root, sizes)}${
    caption && markup`<p dir="auto">${caption}</p>`
  }</li>`;
}

const frame = (item: SitePhoto, { root }: Context): Markup => markup`
  <li id="${item.id}">${opener(item, root, `${Math.round(110 * Math.min(1, ratioOf(item.photo)))}px`)}
    <small dir="auto">${basename(item.photo.path)}</small>
  </li>`;

function detailsOf({ width, height, make, model, location }: Photo, keepLocation: boolean): string {
  const brand = make?.split(' ')[0] ?? '';
  const camera = model && !model.toLowerCase().startsWith(brand.toLowerCase()) ? `${brand} ${model}` : model;
  const coordinates =
    keepLocation && location && `${location.latitude.toFixed(4)}, ${location.longitude.toFixed(4)}`;
  return [camera, width && height && `${width} × ${height}`, coordinates].filter(Boolean).join(' · ');
}

function entry(item: SitePhoto, { root, keepLocation }: Context): Markup {
  const { photo } = item;
  const [date, words] = [timeInWords(photo), wordsOf(photo)];
  return markup`
    <li id="${item.id}">${opener(item, root, '(max-width: 640px) 112px, 200px')}
      <div>
        <b><bdi>${basename(photo.path)}</bdi></b>
        ${words && markup`<p><bdi>${words}</bdi></p>`}
        <small>${detailsOf(photo, keepLocation)}</small>
      </div>
      ${date && markup`<time>${date}</time>`}
    </li>`;
}

export const views = [
  { name: 'gallery', label: 'Gallery', file: 'index.html', show: tile },
  { name: 'sheet', label: 'Contact sheet', file: 'sheet.html', show: frame },
  { name: 'catalogue', label: 'Catalogue', file: 'catalogue.html', show: entry },
] as const;

export type GalleryView = (typeof views)[number];
