import { type Format, formats } from '../metadata/formats.js';
import { type ValueType, oneOf } from '../system/settings/values.js';

export const outputFormats = ['jpeg', 'png', 'webp', 'avif', 'tiff'] as const;

/** The formats that tintype can write. */
export type OutputFormat = (typeof outputFormats)[number];

export const isOutputFormat = (format: Format | undefined): format is OutputFormat =>
  outputFormats.some((name) => name === format);

const named = oneOf(...outputFormats);

export const outputFormat: ValueType<OutputFormat> = {
  ...named,
  read: (text) => named.read(text.replace(/^jpg$/i, 'jpeg').replace(/^tif$/i, 'tiff')),
};

export const resizeMode = oneOf('fit', 'fill', 'pad');

export const usualExtension = (format: Format): string => formats[format].extensions[0] ?? '';
