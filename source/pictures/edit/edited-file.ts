// The file that an edit gives: new pixels, with the metadata of the old.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Sharp } from 'sharp';
import { inMemory, withFile } from '../../metadata/containers/bytes.js';
import type { Header } from '../../metadata/containers/header.js';
import { webpChunksOf } from '../../metadata/containers/images/webp.js';
import { makeBox } from '../../metadata/containers/iso-media/boxes.js';
import type { Facts } from '../../metadata/facts/facts.js';
import { kindOf } from '../../metadata/formats.js';
import { type Note, noteText } from '../../metadata/provenance/note.js';
import { headerOf, noteIn } from '../../metadata/read.js';
import type { Reframing } from '../../metadata/reframing.js';
import { editedBlocks } from '../../metadata/rewrite/edited-blocks.js';
import { withGuess } from '../../metadata/rewrite/guessed-date.js';
import { labelledBlocks } from '../../metadata/rewrite/labelled-blocks.js';
import type { Blocks } from '../../metadata/rewrite/splice.js';
import { Failure } from '../../system/errors.js';
import { digest } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import { limits } from '../../system/limits.js';
import { type DecodeOptions, decode } from '../decode/decode.js';
import type { PictureSource } from '../decode/source.js';
import { encodeWith, withBlocks } from '../encode.js';
import type { OutputFormat } from '../output-formats.js';
import { open, pixelsOf, refuseIfOver } from '../sharp.js';
import { applyRecipe } from './apply.js';
import { encodeLike } from './density.js';
import type { Recipe } from './recipe.js';
import { reframingBy } from './reframe.js';

type Photo = Facts & { path: string; companions: string[] };

const quality = 95;

export async function editedPixels(
  source: PictureSource,
  edits: readonly Recipe[],
  warn?: DecodeOptions['warn'],
): Promise<Sharp> {
  const { width, height } = source;
  const size = width && height ? { width, height } : undefined;
  if (size) refuseIfOver(limits.pixelsInMemory, size, 'for an edit', 'Export a smaller copy, and edit that');
  let image = await decode(source, { warn });
  // A RAW file's preview may be smaller than the frame that a crop was measured on.
  for (const recipe of edits) {
    const { turn, crop, ...rest } = recipe;
    image =
      kindOf(source.format) === 'raw' && crop
        ? await applyRecipe(await applyRecipe(image, size, { turn, crop }), undefined, rest)
        : await applyRecipe(image, undefined, recipe);
  }
  return image;
}

/** Of the pixels as they are stored, so that a change of metadata alone, such as a lossless turn, leaves it the same. */
export async function pixelsDigest(file: string | Buffer): Promise<string> {
  return digest(
    (
      await pixelsOf(
        open(typeof file === 'string' ? await readFile(onDisk(file)) : file, { ignoreIcc: true }),
      )
    ).data,
  );
}

const qualityFor = ({ path, format }: Photo): number =>
  format === 'webp' && withFile(path, (bytes) => webpChunksOf(bytes).some(({ type }) => type === 'VP8L'))
    ? 100
    : quality;

/** The photo's header, read from memory so that its blocks outlive the reading. */
const wholeHeader = async ({ path }: Photo) =>
  headerOf(inMemory(await readFile(onDisk(path))), basename(path));

/** sharp writes an AVIF's EXIF anew, without the tags that it doesn't know, so the note goes in a box after it. */
const avifWithNote = (file: Buffer, note: Note): Buffer =>
  Buffer.concat([file, makeBox('free', Buffer.from(noteText(note)))]);

const reframingOf = (photo: Photo, { size, turn }: Header, recipe: Recipe): Reframing | undefined =>
  size && reframingBy(recipe, size, turn ?? photo.orientation);

async function withNote(
  image: Sharp,
  photo: Photo,
  format: OutputFormat,
  note: Note,
  recipe: Recipe,
): Promise<Buffer> {
  const header = await wholeHeader(photo);
  const reframing = reframingOf(photo, header, recipe);
  if (format === 'avif') {
    const blocks = editedBlocks(header, await image.metadata(), noteText({}), reframing);
    const { bytes } = await encodeWith(image, format, quality, blocks);
    return avifWithNote(bytes, { ...note, pixels: await pixelsDigest(bytes) });
  }
  const bare = await encodeLike(photo, image, format, qualityFor(photo));
  const blocks = editedBlocks(
    header,
    bare,
    noteText({ ...note, pixels: await pixelsDigest(bare.bytes) }),
    reframing,
  );
  return withBlocks[format](bare.bytes, blocks);
}

/** `recipe` is the newest edit. The metadata is the photo's as it stands, so only that one moves its regions. */
export async function editedFile(
  image: Sharp,
  photo: Photo,
  format: OutputFormat,
  note: Note,
  recipe: Recipe,
): Promise<Buffer> {
  const file = await withNote(image, photo, format, note, recipe);
  if (noteIn(headerOf(inMemory(file), '')).original === note.original) return file;
  throw new Failure({
    cause: 'its metadata cannot take the note by which revert finds the original',
    remedy: 'Add --out to edit a copy',
  });
}

/** A copy has none of the photo's sidecars, so where they or its name told anything, that goes into the file. */
export async function editedCopy(
  photo: Photo,
  recipe: Recipe,
  format: OutputFormat,
  fileTime?: number,
  warn?: DecodeOptions['warn'],
): Promise<Buffer> {
  const [image, header] = [await editedPixels(photo, [recipe], warn), await wholeHeader(photo)];
  const selfContained =
    photo.companions.every((path) => !/\.(xmp|json)$/i.test(path)) && photo.dateSource !== 'name';
  const own: Blocks = selfContained ? header : labelledBlocks(photo, header);
  const blocks = editedBlocks(
    { ...header, exif: own.exif, xmp: withGuess(own.xmp, photo), iptc: own.iptc },
    await image.metadata(),
    noteText({ fileTime }),
    reframingOf(photo, header, recipe),
  );
  const { bytes } = await encodeLike(photo, image, format, qualityFor(photo), blocks);
  return format === 'avif' && fileTime ? avifWithNote(bytes, { fileTime }) : bytes;
}
