import { basename } from 'node:path';
import { formatOfName } from '../../metadata/formats.js';
import {
  type Recipe,
  changesPicture,
  cropValue,
  kernelValue,
  resizeValue,
} from '../../pictures/edit/recipe.js';
import { isFolder } from '../../system/files/files.js';
import { decimal, someText, wholeNumber } from '../../system/settings/values.js';
import { command, misuse } from '../framework/command.js';
import { changingFlags, choice, forceFlag, pathFlag, toggle, valued } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { into, printReport } from '../output/report.js';

const amount = (what: string) => valued('-1..1', decimal(-1, 1), `Less or more ${what}`);

const recipeFlags = {
  crop: valued('WxH+X+Y|W:H', cropValue, 'A rectangle, or the largest middle part of that shape'),
  angle: valued('DEGREES', decimal(-360, 360), 'Turn clockwise by any angle'),
  resize: valued('WxH|N%', resizeValue, 'Fit within a size, or scale to a percentage'),
  stretch: toggle('Resize to just that size, whatever the shape'),
  enlarge: toggle('Let a resize make the picture larger'),
  kernel: choice(kernelValue, 'How a resize samples (lanczos)'),
  enhance: toggle('Set levels and colour automatically'),
  brightness: amount('light'),
  contrast: amount('contrast'),
  saturation: amount('colour'),
  grayscale: toggle('Black and white'),
  sharpen: toggle('Sharpen'),
  pad: valued('PIXELS', wholeNumber(0, 20_000), 'Add a border'),
  background: valued('COLOUR', someText, 'For a border, and the corners of a turn (white)'),
};

export default command({
  usage: 'PATH...',
  operands: [0, Infinity],
  about:
    'The steps apply in the order below. The untouched original is kept for revert. A format that tintype cannot write gets NAME-edited.jpg beside it.',
  flags: {
    ...recipeFlags,
    out: pathFlag('DIR', 'Write edited copies there, and leave the photos as they are'),
    ...forceFlag,
    ...changingFlags,
  },
  examples: [
    ['edit DSC_0412.JPG --crop 3:2 --enhance', 'Crop and brighten up one photo'],
    ['edit Iceland --grayscale --pad 40 --out framed', 'Black and white copies with a border'],
  ],
  async run(call) {
    const { flags, task } = call;
    const given = Object.entries(flags).filter(([name, value]) => name in recipeFlags && value);
    const recipe: Recipe = Object.fromEntries(given);
    if (!changesPicture(recipe))
      throw misuse('edit', 'edit needs something to change, such as --crop or --enhance');
    if (!recipe.resize && (recipe.stretch ?? recipe.enlarge ?? recipe.kernel))
      throw misuse('edit', '--stretch, --enlarge and --kernel need --resize');
    if (flags.out && !isFolder(flags.out) && (basename(flags.out) === '-' || formatOfName(flags.out)))
      throw misuse('edit', '--out takes a folder; export writes one photo to a file or a pipe');
    if (recipe.background)
      (await import('../../pictures/edit/apply.js')).checkColour('--background', recipe.background);
    const selection = await selectionFor(call, 'changes');
    const report = flags.out
      ? await (
          await import('../../sharing/export/edited-copies.js')
        ).writeEditedCopies(selection, { ...flags, out: flags.out, recipe }, task)
      : await (await import('../../changes/operations/edit.js')).editPhotos(selection, recipe, task);
    printReport(call, report, { did: 'Edited', would: 'edit', where: flags.out && into(call, flags.out) });
  },
});
