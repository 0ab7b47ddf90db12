// Random photos and random queries. Each query comes with a plain filter that says what it means, written from
// docs/ and sharing no code with the program.
import { basename, dirname, relative } from 'node:path';
import fc from 'fast-check';

const oneOf = (...values) => fc.constantFrom(...values);
const someOf = (...values) => fc.subarray(values, { maxLength: Math.min(2, values.length) });
const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Some lie inside others, and some differ only in case or in how a number is written. */
const folders = [
  '',
  'Trip 2',
  'Trip 10',
  'Trip 02',
  'trip 2',
  'Trip 2/Côte',
  'Trip 2/images',
  'Trip 2.old',
  'Home',
];
const days = [
  '1962-01-01',
  '2015-06-01',
  '2015-06-02',
  '2015-12-24',
  '2015-12-31',
  '2016-01-01',
  '2020-12-24',
];

const photoBelow = (library) =>
  fc
    .record({
      folder: oneOf(...folders),
      stem: oneOf('IMG_1', 'img_2', 'IMG_10', 'beach', 'Café', 'a', 'Trip 2', 'z'),
      format: oneOf('jpeg', 'jpeg', 'png', 'mp4'),
      beside: someOf('.cr2', '.xmp', '.mov'),
      day: oneOf(...days),
      time: oneOf('00:00:00', '09:30:00', '12:00:00', '23:59:59'),
      subsecond: oneOf(undefined, undefined, 0.25, 0.5),
      offset: oneOf(null, null, '+02:00', '-08:00'),
      precision: oneOf(undefined, undefined, undefined, 'day', 'year'),
      dateSource: oneOf('exif', 'exif', 'file'),
      size: oneOf([300, 200], [200, 300], [null, null]),
      camera: oneOf(['Canon', 'EOS 5D'], ['NIKON', 'D90'], [null, 'Pixel 6'], [null, null]),
      location: oneOf(null, { latitude: 48.8, longitude: 2.3 }),
      rating: oneOf(null, -1, 0, 3, 5),
      label: oneOf(null, 'Red', 'Green'),
      tags: someOf('Kids', 'kitchen', 'Dog', 'Été'),
      tagPaths: someOf('Places|France|Lille'),
      people: someOf('Anna Smith', 'Hannah'),
      title: oneOf(null, 'At the beach'),
      caption: oneOf(null, 'two\nlines', '写真 🙂'),
      favourite: fc.boolean(),
    })
    .map(({ folder, stem, beside, day, time, size: [width, height], camera: [make, model], ...rest }) => {
      const start = [library, folder, stem].filter(Boolean).join('/');
      const path = `${start}.${rest.format === 'jpeg' ? 'jpg' : rest.format}`;
      const companions = beside.map((ending) => start + ending);
      const facts = { taken: `${day}T${time}`, width, height, make, model, orientation: null };
      return { ...rest, ...facts, path, companions, bytes: 1000, stamp: '1' };
    });

export const photosBelow = (library, maxLength) =>
  fc.uniqueArray(photoBelow(library), { selector: ({ path }) => path, maxLength, size: 'max' });

const linesOf = ({ path, companions, tags, tagPaths, people, title, caption }, library) =>
  [
    ...relative(library, dirname(path))
      .split('/')
      .filter((name) => name !== 'images'),
    ...[path, ...companions].filter((file) => !file.endsWith('.xmp')).map((file) => basename(file)),
    ...[...tags, ...tagPaths.flatMap((one) => one.split('|')), ...people, title, caption],
  ]
    .filter(Boolean)
    .flatMap((text) => plain(text).split('\n'));

const word = (text, test) => ({ text, filter: (photo, library) => linesOf(photo, library).some(test) });
const field = (text, filter) => ({ text, filter });
const tagsOf = ({ tags, tagPaths }) => [...tags, ...tagPaths.flatMap((path) => path.split('|'))].map(plain);
const stars = ({ rating }) => rating ?? 0;
const isWhole = ({ precision = 'day' }) => precision === 'day';

const terms = [
  ...[
    'img',
    'IMG_1',
    'beach',
    'cafe',
    'côte',
    'trip',
    'images',
    'cr2',
    'xmp',
    'lille',
    'anna',
    'lines',
    '写真',
    'jpgi',
    'g',
  ].map((text) => word(text, (line) => line.includes(plain(text)))),
  word('"trip 2"', (line) => line.includes('trip 2')),
  word('*.jpg', (line) => line.endsWith('.jpg')),
  word('i*1*', (line) => /^i.*1/.test(line)),
  word('/^(a|z)\\./', (line) => /^(a|z)\./.test(line)),
  word('/e$/', (line) => line.endsWith('e')),
  ...['1962', '2015', '2015-06', '2015-12-31'].map((start) =>
    field(`date:${start}`, ({ taken }) => taken.startsWith(start)),
  ),
  field('date:2015-12..2016', ({ taken }) => taken >= '2015-12' && taken < '2017'),
  field('date:1962,2020', ({ taken }) => /^(1962|2020)/.test(taken)),
  field('date>2015', ({ taken }) => taken >= '2016'),
  field('date<=2015-06-01', ({ taken }) => taken < '2015-06-02'),
  field('day:12-24', (photo) => isWhole(photo) && photo.taken.includes('-12-24')),
  field('day:12-31..01-01', (photo) => isWhole(photo) && /-(12-31|01-01)T/.test(photo.taken)),
  field('camera:nikon', ({ make }) => make === 'NIKON'),
  field('camera:"canon 5d"', ({ make }) => make === 'Canon'),
  field('camera:*', ({ make, model }) => Boolean(make ?? model)),
  ...['kids', 'kid', 'ete', 'france'].map((tag) =>
    field(`tag:${tag}`, (photo) => tagsOf(photo).includes(tag)),
  ),
  field('tag:ki*', (photo) => tagsOf(photo).some((tag) => tag.startsWith('ki'))),
  field('tag:dog,lille', (photo) => tagsOf(photo).some((tag) => ['dog', 'lille'].includes(tag))),
  field('person:anna', ({ people }) => people.includes('Anna Smith')),
  field('label:red', ({ label }) => label === 'Red'),
  field('rating:0', (photo) => stars(photo) === 0),
  field('rating>=3', (photo) => stars(photo) >= 3),
  field('rating<3', (photo) => stars(photo) < 3),
  field('type:raw', ({ companions }) => companions.some((path) => path.endsWith('.cr2'))),
  field('type:clip', ({ format }) => format === 'mp4'),
  field('type:png', ({ format }) => format === 'png'),
  field('is:undated', ({ dateSource }) => ['file', 'folder'].includes(dateSource)),
  field('is:rated', (photo) => stars(photo) > 0),
  field('is:rejected', ({ rating }) => rating === -1),
  field('is:favourite', ({ favourite }) => favourite),
  field('is:tagged', ({ tags }) => tags.length > 0),
  field('is:located', ({ location }) => location !== null),
  field('is:portrait', ({ width, height }) => height > width),
];

const joined = (between, method) => (parts) => ({
  text: `(${parts.map(({ text }) => text).join(between)})`,
  filter: (...given) => parts[method](({ filter }) => filter(...given)),
});

/** `{ text, filter(photo, library) }` */
export const queries = fc.letrec((again) => {
  const parts = fc.array(again('query'), { minLength: 2, maxLength: 3 });
  return {
    query: fc.oneof(
      { maxDepth: 3 },
      { weight: 3, arbitrary: oneOf(...terms) },
      again('query').map(({ text, filter }) => ({
        text: `NOT ${text}`,
        filter: (...given) => !filter(...given),
      })),
      // Parentheses around plain words alone are part of a name.
      parts.map((some) => joined(' ', 'every')([...some, field('rating:..5', () => true)])),
      parts.map(joined(' OR ', 'some')),
    ),
  };
}).query;
