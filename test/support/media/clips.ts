// Clips in every container: filmed by ffmpeg, with what cameras add laid out by hand.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { be16, be32, bytesOf as joined, le16, le32 } from '../../../fixtures/exif.js';
import { filesIn, folderWith } from '../folders.js';

const bytesOf = (...parts) => joined(parts.flat(Infinity));

const located = '-metadata location=+64.1234-021.9000/ -metadata title=Reykjavik';
const tagged = `${located} -metadata creation_time=2015-06-07T08:09:10Z`;
const h264 = '-c:v libx264 -preset ultrafast';

/** Each lasts a second, and is 96×64 as stored. */
const recipes = {
  'jpeg.avi': `-c:v mjpeg -pix_fmt yuvj420p -c:a pcm_u8 ${located} -metadata date=2015-06-07T08:09:10`,
  'wide.avi': '-c:v mpeg4 -aspect 2:1 -c:a pcm_u8',
  'camcorder.m2ts': `${h264} -aspect 2:1 -flags +ildct -c:a ac3`,
  'bare.h264': `${h264} -aspect 2:1 -flags +ildct`,
  'hdv.m2t': '-aspect 16:9 -f mpegts',
  'first.mpg': '-g 1 -q:v 1',
  'second.mod': '-g 1 -q:v 1 -aspect 16:9 -f vob',
  'film.mkv': `${h264} -aspect 2:1 -c:a ac3 ${tagged}`,
  'web.webm': `-c:v libvpx -deadline realtime ${tagged}`,
  'windows.wmv': `-aspect 2:1 ${tagged}`,
  'motion.mov': `-c:v mjpeg -pix_fmt yuvj420p -c:a pcm_u8 ${tagged}`,
  'dolby.mp4': `${h264} -c:a ac3 ${tagged}`,
  'plain.mp4': `${h264} ${tagged}`,
  'sound.wmv': '-vn',
  'sound.mkv': '-vn -c:a ac3',
  'sound.m2ts': '-vn',
  'tape.dv': `-t 0.08 -an -s 720x576 -aspect 16:9 ${tagged}`,
};

export const ffmpeg = (cwd, words) =>
  execFileSync('ffmpeg', ['-v', 'error', ...words.split(' ').filter(Boolean)], {
    cwd,
    stdio: 'pipe',
  }).toString();

async function film() {
  const folder = await folderWith();
  const outputs = Object.entries(recipes).map(([name, words]) => `-pix_fmt yuv420p ${words} ${name}`);
  ffmpeg(folder, `-f lavfi -i testsrc=d=1:s=96x64:r=25 -f lavfi -i sine=d=1:r=48000 ${outputs.join(' ')}`);
  ffmpeg(folder, '-i tape.dv -c copy tape.avi');
  return new Map(filesIn(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

let filmed;

/** By name, as `folderWith` takes them. */
export async function clips(...names) {
  const files = await (filmed ??= film());
  return Object.fromEntries(names.map((name) => [name, files.get(name)]));
}

export const clip = async (name) => (await clips(name))[name];

export const below = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

/** A checksum of the decoded picture and sound of each file. Whatever ffmpeg complains of fails the test. */
export function playbackOf(folder, names) {
  const outputs = names.map((_, at) => `-map ${at}:v -map ${at}:a? -f md5 ${at}.md5`);
  ffmpeg(folder, `-y -xerror ${names.map((name) => `-i ${name}`).join(' ')} ${outputs.join(' ')}`);
  return names.map((_, at) => readFileSync(join(folder, `${at}.md5`), 'utf8'));
}

/** exiftool's tags for every file in a folder, by name, with those among the frames. */
export function tagsIn(folder, ...words) {
  const text = execFileSync('exiftool', ['-json', '-n', '-q', '-m', '-ee', '-ext', '*', ...words, folder]);
  return Object.fromEntries(JSON.parse(text.toString()).map((tags) => [tags.FileName, tags]));
}

export function chunk(type, ...content) {
  const value = bytesOf(...content);
  return bytesOf(type, le32(value.length), value, Buffer.alloc(value.length % 2));
}

export const list = (name, ...content) => chunk('LIST', name, ...content);

/** A second of 320×240, with no real frames. */
export function avi({ inStream = '', inHeader = '', after = '', frames = '', streams = '' }) {
  const main = chunk('avih', [40_000, 0, 0, 0, 25, 0, 1, 0, 320, 240, 0, 0, 0, 0].map(le32));
  const video = list(
    'strl',
    chunk('strh', 'vidsMJPG', [0, 0, 0, 1, 25, 0, 25, 0, 0, 0, 0, 0].map(le32)),
    chunk('strf', [40, 320, 240].map(le32), le16(1), le16(24), 'MJPG', Buffer.alloc(20)),
    inStream,
  );
  const movie = list('movi', chunk('00dc', 'frame'), frames);
  return chunk('RIFF', 'AVI ', list('hdrl', main, video, streams, inHeader), after, movie, chunk('idx1'));
}

/** An EXIF directory with a make and a date, and no header. It is to lie `at` bytes into its block. */
export function bareDirectory(order, at, make, date) {
  const [short, long] = order === 'II' ? [le16, le32] : [be16, be32];
  const entry = (tag, type, count, value) => [short(tag), short(type), long(count), long(value)];
  return bytesOf(
    [short(2), entry(0x10f, 2, make.length + 1, at + 68), entry(0x8769, 4, 1, at + 30), long(0)],
    [short(1), entry(0x9003, 2, 20, at + 48), long(0)],
    `${date}\0${make}\0`,
  );
}

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** An H.264 unit as a Sony camcorder writes it: 2012-07-08 09:10:11, at 64°7'24" N 21°54' W. */
function avchdUnit(zone, spare) {
  const packs = [
    ...['13 00000000', `18 ${zone}201207`, '19 08091011'],
    ...Array.from({ length: spare }, (_, at) => `${(0x20 + at).toString(16)} 11223344`),
    ...['b1 4e000000', 'b2 00400001', 'b3 00070001', 'b4 00180001'],
    ...['b5 57000000', 'b6 00150001', 'b7 00360001', 'b8 00000001'],
    ...['e0 01083001', 'e4 4844522d', 'e5 43583700'],
  ];
  const message = bytesOf(
    hex('17ee8c60f84d11d98cd60800200c9a66'),
    'MDPM',
    Buffer.of(packs.length),
    packs.map(hex),
  );
  const size = message.length < 255 ? [message.length] : [255, message.length - 255];
  const stored = [6, 5, ...size];
  for (const byte of message)
    stored.push(...(byte <= 3 && !stored.at(-1) && !stored.at(-2) ? [3, byte] : [byte]));
  return Buffer.of(0, 0, 0, 1, ...stored, 0x80);
}

const madeByZone = {};

/** `zone` is the byte in hex. `spare` packs make the message longer, so that it lies in several packets. */
export const avchd = (zone = '44', spare = 32) => (madeByZone[zone] ??= makeAvchd(zone, spare));

async function makeAvchd(zone, spare) {
  const video = (await clip('bare.h264')).toString('latin1');
  const unit = avchdUnit(zone, spare).toString('latin1');
  // Before the first slice of the key frame.
  const at = video.indexOf('\0\0\x01\x65');
  const marked = await folderWith({
    ...(await clips('camcorder.m2ts')),
    'a.h264': Buffer.from(video.slice(0, at) + unit + video.slice(at), 'latin1'),
  });
  ffmpeg(marked, '-fflags +genpts -r 25 -i a.h264 -i camcorder.m2ts -map 0 -map 1:a -c copy a.m2ts');
  return readFileSync(join(marked, 'a.m2ts'));
}

export function box(type, ...content) {
  const value = bytesOf(...content);
  return bytesOf(be32(value.length + 8), Buffer.from(type, 'latin1'), value);
}

/** `plain.mp4`, whose header says 2015-06-07 08:09:10, with other user data, and more in its `moov` and after it. */
export async function movieWith({ userData = '', inMovie = '', after = '' }) {
  const file = await clip('plain.mp4');
  const [movie, own] = ['moov', 'udta'].map((type) => file.lastIndexOf(type) - 4);
  return bytesOf(
    file.subarray(0, movie),
    box('moov', file.subarray(movie + 8, own), box('udta', userData), inMovie),
    after,
  );
}
