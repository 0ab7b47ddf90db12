// The copyright notices and licences of the packages whose code is in a bundle.
import { readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';

// esbuild writes paths with forward slashes on every platform.
const { dirname, join, relative } = posix;

export const noticesPath = 'dist/THIRD-PARTY-NOTICES.txt';

const tidied = (text) =>
  text
    .replace(/^\ufeff/, '')
    .replace(/[ \t\r]+$/gm, '')
    .replace(/^\n+|\n+$/g, '');

const read = (path) => tidied(readFileSync(path, 'utf8'));

const packageFolderOf = (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0];

const isCode = (name) => /\.([cm]?[jt]sx?|json|map)$/.test(name);
const isLicence = (name) => /^(licen[cs]e|copying|unlicense|mit-licen[cs]e)/i.test(name);
const isNotice = (name) => /^(notice|copyright|third[-_]?party)/i.test(name);

/** A package that has bundled others itself keeps their licences beside the code, so those folders count too. */
function legalFilesOf(folder, files) {
  const folders = new Set([folder]);
  for (const file of files) for (let at = dirname(file); at !== folder; at = dirname(at)) folders.add(at);
  return [...folders].flatMap((at) =>
    readdirSync(at, { withFileTypes: true })
      .filter((entry) => entry.isFile() && !isCode(entry.name))
      .filter(({ name }) => isLicence(name) || isNotice(name))
      .map(({ name }) => ({ name, title: relative(folder, join(at, name)), text: read(join(at, name)) }))
      .filter(({ text }) => text !== '')
      .sort((a, b) => (a.name < b.name ? -1 : 1)),
  );
}

/** Code that a package took from elsewhere often has other authors and terms, which only its first comments name. */
function headersOf(folder, files) {
  const headers = new Map();
  for (const file of files) {
    const comments = readFileSync(file, 'utf8').matchAll(
      /\s*(?:(['"])use strict\1;?|(\/\*[^]*?\*\/|(?:\/\/.*(?:\r?\n|$))+))/gy,
    );
    for (const [, , comment = ''] of comments) {
      const text = tidied(comment);
      if (/copyright|\(c\) |©/i.test(text) && !headers.has(text))
        headers.set(text, { title: `From ${relative(folder, file)}`, text });
    }
  }
  return [...headers.values()];
}

/** Old packages have `{type}`, or a list of those in `licenses`. */
const licenceNameOf = ({ license, licenses }) =>
  [license ?? licenses ?? []]
    .flat()
    .map((one) => one.type ?? one)
    .join(' OR ');

function standardText(folder, manifest) {
  const { name, version, author } = manifest;
  const licence = licenceNameOf(manifest);
  const texts = new URL('licences/', import.meta.url);
  if (!readdirSync(texts).includes(`${licence}.txt`)) {
    const cause = licence
      ? `scripts/licences has no text for its licence, "${licence}"`
      : 'its package.json names no licence';
    throw new Error(
      `${name} ${version} can't be bundled: ${folder} has no licence file, and ${cause}. ` +
        'If it has a standard licence, add the text as scripts/licences/NAME.txt; otherwise do without the package.',
    );
  }
  const holder = author?.name ?? author ?? `the authors of ${name}`;
  return {
    title: `The package has no licence file. This is the standard ${licence} text, with the author that it names`,
    text: `Copyright (c) ${holder}\n\n${read(new URL(`${licence}.txt`, texts))}`,
  };
}

function noticeOf({ folder, manifest, files }) {
  const legalFiles = legalFilesOf(folder, files);
  const hasOwnText = legalFiles.some(({ name, title }) => isLicence(name) && title === name);
  return [
    `${manifest.name} ${manifest.version}\nLicence: ${licenceNameOf(manifest) || 'as below'}`,
    ...[
      ...(hasOwnText ? [] : [standardText(folder, manifest)]),
      ...legalFiles,
      ...headersOf(folder, files),
    ].map(({ title, text }) => `--- ${title} ---\n\n${text}`),
  ].join('\n\n');
}

/** One for each version of each package, however many copies of it are installed, and in order of name. */
function noticesFor(inputs) {
  const packages = new Map();
  const folders = new Map();
  for (const file of [...new Set(inputs)].sort()) {
    const folder = packageFolderOf(file);
    if (folder) folders.set(folder, [...(folders.get(folder) ?? []), file]);
  }
  for (const [folder, files] of folders) {
    const manifest = JSON.parse(read(join(folder, 'package.json')));
    const key = `${manifest.name} ${manifest.version}`;
    const first = packages.get(key) ?? { folder, manifest, files: [] };
    const more = files.map((file) => join(first.folder, relative(folder, file)));
    packages.set(key, { ...first, files: [...new Set([...first.files, ...more])] });
  }
  return [...packages.keys()].sort().map((key) => noticeOf(packages.get(key)));
}

/** `inputs` are the files that went into the bundles, as esbuild's metafile names them. */
export const noticesFile = (inputs) =>
  [
    'The files in this folder hold code from the packages below, each under its own licence.\n' +
      'The packages that are installed beside tintype carry their own notices.',
    ...noticesFor(inputs),
  ].join(`\n\n${'='.repeat(100)}\n`) + '\n';

/** The same, to end a script or a style sheet. Minifiers keep a comment that starts with `!`. */
export const noticesComment = (inputs) =>
  noticesFor(inputs)
    .map((notice) => `/*! This file includes ${notice.replaceAll('*/', '* /')}\n*/\n`)
    .join('');
