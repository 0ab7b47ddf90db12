// One photo, printed among ordinary output.
import { setTimeout as delay } from 'node:timers/promises';
import type { Photo } from '../../library/photo.js';
import { decode } from '../../pictures/decode/decode.js';
import { scaledTo } from '../../pictures/decode/source.js';
import { type Animation, animationOf } from '../../pictures/previews/animation.js';
import { type Preview, bitmapOf, cut, previewOf } from '../../pictures/previews/bitmap.js';
import { whole } from '../../pictures/previews/region.js';
import type { Size } from '../../system/settings/values.js';
import { muteKeys, openDevice } from '../../terminal/connection/device.js';
import { type Driver, type Graphic, detailFor } from '../../terminal/drivers/driver.js';
import { InlinePicture, type InlineTerminal } from '../../terminal/inline.js';

export interface Printing extends InlineTerminal {
  driver: Driver;
  columns: number | undefined;
  loop: boolean;
  signal: AbortSignal;
}

/** An animation that asks to be repeated is, until it has run for this long. */
const playMilliseconds = 3000;

const write = (text: string): Promise<unknown> => new Promise((done) => process.stdout.write(text, done));

/** In screen pixels. Unless a width is asked for, it fits the window and is never enlarged. */
function sizeFor(picture: Size, { size, surface, driver, columns }: Printing): Size {
  const across = process.stdout.isTTY
    ? Math.min(columns ?? Infinity, size.columns)
    : (columns ?? size.columns);
  // Text scrolls, but a picture drawn over it must fit on the screen.
  const down = columns && driver.dot.width > 1 ? 1000 : Math.max(1, size.rows - 2);
  const box = { width: across * surface.cell.width, height: down * surface.cell.height };
  const dots = { width: picture.width * driver.dot.width, height: picture.height * driver.dot.width };
  return scaledTo(dots, box, 'fit', columns !== undefined);
}

async function graphicOf(preview: Preview, size: Size, { driver }: Printing): Promise<Graphic> {
  return driver.encode(await cut(preview, whole, driver.resolution(size)), size, false);
}

async function play({ frames, plays }: Animation, size: Size, printing: Printing): Promise<void> {
  const place = new InlinePicture();
  let due: number | undefined;
  const length = frames.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
  const rounds = printing.loop ? Infinity : Math.min(plays, Math.ceil(playMilliseconds / length));
  for (let round = 0; round < rounds; round++) {
    for (const frame of frames) {
      // On a slow link, frames are dropped to keep time.
      const isLate =
        due !== undefined && performance.now() > due + frame.milliseconds && frame !== frames.at(-1);
      if (!isLate) {
        const graphic = await graphicOf(frame.preview, size, printing);
        await delay(Math.max(0, (due ?? 0) - performance.now()), undefined, { signal: printing.signal });
        await write(place.printed(graphic));
      }
      due = (due ?? performance.now()) + frame.milliseconds;
    }
  }
}

export async function printPicture(photo: Photo, printing: Printing): Promise<void> {
  const { driver } = printing;
  const own = photo.width && photo.height ? { width: photo.width, height: photo.height } : undefined;
  const wanted = detailFor(sizeFor(own ?? { width: 4000, height: 4000 }, printing), driver);
  const side = Math.max(wanted.width, wanted.height);
  const size = { width: side, height: side };
  const image = await decode(photo, { size, embedded: 'faithful', signal: printing.signal });
  const preview = previewOf(
    await bitmapOf(image.resize({ ...size, fit: 'inside', withoutEnlargement: true })),
  );
  const shown = sizeFor(own ?? preview, printing);
  const animation = process.stdout.isTTY ? await animationOf(photo, size) : undefined;
  if (!animation) {
    await write(new InlinePicture().printed(await graphicOf(preview, shown, printing)));
    return;
  }
  // An echoed Enter would move the picture. A short animation leaves what is typed for the shell.
  const device = printing.loop ? openDevice() : undefined;
  await play(animation, shown, printing).finally(device && muteKeys(device));
}
