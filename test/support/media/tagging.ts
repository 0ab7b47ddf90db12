// Other programs that label photos: exiftool and darktable themselves, and Immich by the rules in its source.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { picture } from '../pictures.js';
import { exiftool } from '../program.js';

/** `exiftoolWrites(folder, 'a.jpg', '-Rating=5')` */
export const exiftoolWrites = (folder, name, ...words) =>
  execFileSync('exiftool', ['-q', '-m', '-overwrite_original', ...words, name], { cwd: folder });

const describing = `
local function describe(image)
  local tags, labels = {}, {}
  for _, tag in ipairs(dt.tags.get_tags(image)) do
    if not tag.name:find('^darktable|') then table.insert(tags, tag.name) end
  end
  table.sort(tags)
  for _, colour in ipairs({ 'red', 'yellow', 'green', 'blue', 'purple' }) do
    if image[colour] then table.insert(labels, colour) end
  end
  print(table.concat({ 'photo', image.filename, image.rating, image.title, image.description, image.rights,
    image.creator, table.concat(labels, ','), table.concat(tags, ','), image.exif_datetime_taken }, '\\t'))
end`;

/**
 * Has darktable import some files into a new library, and gives what it then knows of each. `lua` runs afterwards, with
 * the files in `images` by name, and darktable saves its sidecars only if there is some.
 */
export async function darktable(folder, names, lua = '') {
  const home = mkdtempSync(join(process.env.TINTYPE_TEST_ROOT, 'darktable-'));
  const imports = names.map(
    (name) =>
      `images[ [[${name}]] ] = dt.database.import([[${join(folder, name)}]]); describe(images[ [[${name}]] ])`,
  );
  const script = ["local dt, images = require 'darktable', {}", describing, ...imports, lua].join('\n');
  writeFileSync(join(home, 'script.lua'), script);
  // darktable-cli must export something, and forgets what the script did to that file.
  writeFileSync(join(home, 'in.png'), await picture({ format: 'png' }));
  const options = ['--library', 'library.db', '--configdir', '.', '--cachedir', '.', '--disable-opencl'];
  const saving = ['--conf', `write_sidecar_files=${lua ? 'on import' : 'never'}`];
  const tagging = ['--conf', 'ui_last/import_last_tags_imported=true'];
  const output = execFileSync(
    'darktable-cli',
    ['in.png', 'out.jpg', '--core', ...options, ...saving, ...tagging, '--luacmd', "dofile('script.lua')"],
    { cwd: home, env: { ...process.env, HOME: home }, stdio: 'pipe', encoding: 'utf8' },
  );
  const rows = output.split('\n').flatMap((line) => (line.startsWith('photo\t') ? [line.split('\t')] : []));
  return Object.fromEntries(
    rows.map(([, name, rating, title, caption, rights, creator, label, tags, taken]) => [
      name,
      {
        rating: Number(rating),
        title,
        caption,
        rights,
        creator,
        label,
        tags: tags ? tags.split(',') : [],
        taken: taken.slice(0, 19),
      },
    ]),
  );
}

/** Immich lays all that ExifTool reads from the sidecar over all that it reads from the photo. */
export function immich(path) {
  const sidecar = existsSync(`${path}.xmp`) ? exiftool(`${path}.xmp`) : {};
  const all = { ...exiftool(path), ...sidecar };
  const list = (value) => value && [value].flat().map(String);
  const dates = ['DateTimeOriginal', 'CreateDate', 'GPSDateTime'];
  return {
    tags:
      list(all.TagsList) ||
      (all.HierarchicalSubject && list(all.HierarchicalSubject).map((tag) => tag.replaceAll('|', '/'))) ||
      list(all.Keywords) ||
      [],
    caption: all.ImageDescription || all.Description || '',
    rating: all.Rating,
    taken: [sidecar, all].flatMap((tags) => dates.map((name) => tags[name])).find(Boolean),
  };
}
