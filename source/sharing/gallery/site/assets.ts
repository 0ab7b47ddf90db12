import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { digest } from '../../../system/files/files.js';

export interface Asset {
  file: string;
  content: Buffer;
}

export type Assets = Record<'style' | 'early' | 'lightbox', Asset>;

/** The build bundles each of these from the folder called client. */
function load(name: string): Asset {
  const content = readFileSync(createRequire(import.meta.url).resolve(`#gallery/${name}`));
  return { file: `assets/${name.replace('.', `.${digest(content).slice(0, 12)}.`)}`, content };
}

export const loadAssets = (): Assets => ({
  style: load('style.css'),
  early: load('early.js'),
  lightbox: load('lightbox.js'),
});
