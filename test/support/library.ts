// A small library for the browser's scenarios.
import { folderWith } from './folders.js';
import { picture } from './pictures.js';

const shot = (taken, seed, more = {}) => picture({ taken, seed, width: 600, height: 400, ...more });

/** Newest first, its albums are Trips (Oslo, then Rome), Garden and Empty. */
export const smallLibrary = (more = {}) =>
  folderWith({
    'Trips/Oslo/fjord.jpg': shot('2024:06:01 10:00:00', 1),
    'Trips/Oslo/opera.jpg': shot('2024:06:02 10:00:00', 2),
    'Trips/Oslo/tower.jpg': shot('2024:06:03 10:00:00', 3, { width: 300, height: 600 }),
    'Trips/Rome/forum.jpg': shot('2022:04:01 10:00:00', 4),
    'Garden/rose.jpg': shot('2019:05:01 10:00:00', 5),
    'Garden/tulip.jpg': shot('2019:05:02 10:00:00', 6),
    'Empty/': null,
    ...more,
  });

/** An album of numbered photos, a minute apart, no two alike. */
export const numbered = (album, count, shape = {}) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => {
      const time = `${10 + Math.floor(index / 60)}:${String(index % 60).padStart(2, '0')}`;
      return [
        `${album}/n${index + 1}.jpg`,
        picture({ taken: `2020:01:01 ${time}:00`, seed: index, ...shape }),
      ];
    }),
  );
