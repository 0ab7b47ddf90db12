import { basename } from 'node:path';
import prettyBytes from 'pretty-bytes';
import { type Photo, filesOf } from '../../library/photo.js';
import { dateSourceText } from '../../metadata/dates/sources.js';
import { dateText } from '../../metadata/dates/wall-clock.js';
import { readDetails } from '../../metadata/details.js';
import { cameraText, exposureText, locationText, tagsText } from '../../metadata/facts/describe.js';
import type { Details } from '../../metadata/facts/facts.js';
import { explain } from '../../system/errors.js';
import { printable } from '../../system/text/text.js';
import { command } from '../framework/command.js';
import { selectingFlags } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import type { Output } from '../output/output.js';
import { photoJson, sizeText, stars } from '../output/photo-list.js';

function describe(photo: Photo, details: Details, output: Output): string[] {
  const rows = {
    Taken: `${dateText(photo)}${photo.offset ? ` ${photo.offset}` : ''} (${dateSourceText[photo.dateSource]})`,
    Camera: cameraText(photo),
    Lens: details.lens,
    Exposure: exposureText(details),
    Size: [sizeText(photo), photo.format.toUpperCase(), prettyBytes(photo.bytes)].filter(Boolean).join(' · '),
    Length: details.duration && `${details.duration.toFixed(1)} s`,
    Place: photo.location && locationText(photo.location),
    Rating: [stars(photo), photo.favourite && 'favourite'].filter(Boolean).join(' · '),
    Label: photo.label,
    Tags: tagsText(photo),
    People: photo.people.join(', '),
    Title: photo.title,
    Caption: photo.caption?.replace(/\s*\n\s*/g, ' '),
    Companions: photo.companions.map((path) => basename(path)).join(', '),
  };
  return [
    output.style.bold(printable(output.path(photo.path))),
    ...Object.entries(rows).flatMap(([label, value]) =>
      value ? `  ${output.style.dim(label.padEnd(12))}${printable(value)}` : [],
    ),
  ];
}

export default command({
  usage: 'FILE...',
  operands: [0, Infinity],
  about:
    'Its date and where that came from, camera, lens, exposure, size, place, rating, label, tags, people, title, caption and companions.',
  flags: selectingFlags,
  examples: [
    ['info DSC_0412.JPG', 'One photo'],
    ["info DSC_0412.JPG --json | jq -r '.[0].taken'", 'Its date alone'],
  ],
  async run(call) {
    const { flags, operands, task, output } = call;
    const { photos } = await selectionFor(call, 'reads');
    // Files that were named keep the order in which they were.
    const positions = new Map(operands.map((word, index) => [output.locate(word), index]));
    const positionOf = (photo: Photo): number =>
      Math.min(...filesOf(photo).map((file) => positions.get(file) ?? positions.size));
    const described = photos
      .sort((a, b) => positionOf(a) - positionOf(b))
      .flatMap((photo) => {
        try {
          return { photo, details: readDetails(photo) };
        } catch (error) {
          task.fail(explain(error, photo.path));
          return [];
        }
      });
    if (flags.json)
      output.json(described.map(({ photo, details }) => ({ ...photoJson(photo, output), ...details })));
    else
      output.lines(
        described.flatMap(({ photo, details }) => ['', ...describe(photo, details, output)]).slice(1),
      );
  },
});
