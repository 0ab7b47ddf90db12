// A terminal for tests: xterm.js keeps the text, and this adds answers to queries and the picture protocols.
/* eslint-disable no-control-regex -- Control sequences are the subject here. */
import xterm from '@xterm/headless';
import sharp from 'sharp';
import { decode as decodeSixel } from 'sixel';
import stringWidth from 'string-width';

/**
 * How each kind of terminal answers. `frees` is what its kitty commands free: by default, `d=I` frees its picture.
 * What is modelled here was seen in the real ones, which `npm run terminals` tries.
 */
export const kinds = {
  plain: { attributes: '62;22' },
  truecolour: { attributes: '62;22', trueColour: true, tellsSize: true },
  kitty: { attributes: '62;', name: 'Konsole 23.08', kitty: true, tellsSize: true, frees: 'nothing' },
  oldKitty: {
    attributes: '62;',
    name: 'kitty(0.26.5)',
    kitty: true,
    tellsSize: true,
    frees: 'all that are hidden',
  },
  forgetful: { attributes: '62;', kitty: true, tellsSize: true, frees: 'whatever is hidden' },
  placeholders: { attributes: '62;', name: 'kitty(0.35.2)', kitty: true, tellsSize: true },
  iterm2: { attributes: '62;4', name: 'iTerm2 3.5.0', inPoints: true },
  sixel: { attributes: '63;4;22', name: 'XTerm(379)', tellsSize: true },
  tmux: { attributes: '1;2;4', name: 'tmux 3.6a', tellsSize: true },
  terse: { attributes: '1;2', onlyAttributes: true },
  silent: {},
};

/** Stands in the cells that a sixel or iTerm2 picture covers, until something is written there. */
export const coverMark = '\ue000';

const special = /\x1b[_P\]][^\x07\x1b]*(?:\x07|\x1b\\)|\x1b\[(?:>q|0?c|5n|1[46]t|\?2026\$p)/g;
const unfinished = /\x1b(?:[_P\]][^\x07\x1b]*\x1b?|\[[\d>?$]*)?$/;

/** xterm.js comes with the character widths of 2010. */
const modernWidths = {
  version: 'modern',
  wcwidth: (code) =>
    code < 0x300 || (code >= 0x2580 && code < 0x25a0) ? 1 : stringWidth(String.fromCodePoint(code)),
  charProperties(code, before) {
    const width = this.wcwidth(code);
    const joins = width === 0 && before !== 0;
    return ((joins ? (before >> 1) & 3 : width) << 1) | Number(joins);
  },
};

async function pixelsOf(base64, size = undefined) {
  const image = sharp(Buffer.from(base64, 'base64'));
  const { data, info } = await (size ? image.resize(size) : image)
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}

export class TerminalModel {
  /** kitty's pictures by id, and where they are placed. */
  images = new Map();
  placements = new Map();
  /** Every sixel and iTerm2 picture that was drawn. */
  drawn = [];
  /** How many pictures have been sent, by any protocol but blocks. */
  sent = 0;
  #upload;
  #pending = '';

  constructor({ kind, columns, rows, cell, background }, reply) {
    Object.assign(this, { abilities: kinds[kind], cell, background, reply });
    this.screen = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true, logLevel: 'off' });
    this.screen.unicode.register(modernWidths);
    this.screen.unicode.activeVersion = 'modern';
  }

  async feed(chunk) {
    const all = this.#pending + chunk;
    // A frame is shown only once it is whole, so that no test sees half of one.
    const held = all.lastIndexOf('\x1b[?2026h');
    const isHeld = held > all.lastIndexOf('\x1b[?2026l');
    this.#pending = isHeld ? all.slice(held) : (unfinished.exec(all)?.[0] ?? '');
    const text = all.slice(0, all.length - this.#pending.length);
    let at = 0;
    for (const match of text.matchAll(special)) {
      await this.#write(text.slice(at, match.index));
      await this.#obey(match[0]);
      at = match.index + match[0].length;
    }
    await this.#write(text.slice(at));
  }

  #write(text) {
    return text && new Promise((resolve) => this.screen.write(text, resolve));
  }

  /** How many of kitty's pictures take up memory. */
  get held() {
    return [...this.images.values()].filter(Boolean).length;
  }

  #answer(sequence) {
    const { attributes, onlyAttributes, name, kitty, trueColour, tellsSize, inPoints } = this.abilities;
    const { width, height } = this.cell;
    if (/^\x1b\[0?c/.test(sequence)) return attributes && `\x1b[?${attributes}c`;
    if (!attributes || onlyAttributes) return undefined;
    if (sequence === '\x1b[?2026$p') return '\x1b[?2026;2$y';
    if (sequence === '\x1b[5n') return '\x1b[0n';
    if (sequence === '\x1b[>q') return name && `\x1bP>|${name}\x1b\\`;
    if (sequence === '\x1b[16t') return tellsSize && `\x1b[6;${height};${width}t`;
    if (sequence === '\x1b[14t') return inPoints && '\x1b[4;900;1440t';
    if (sequence.includes('ReportCellSize'))
      return inPoints && `\x1b]1337;ReportCellSize=${height / 2};${width / 2};2.0\x1b\\`;
    if (sequence.startsWith('\x1bP$qm')) return trueColour && '\x1bP1$r0;38:2::1:2:3m\x1b\\';
    if (sequence.startsWith('\x1b]11;?')) return `\x1b]11;rgb:${this.background}\x1b\\`;
    return kitty && sequence.includes('a=q') && '\x1b_Gi=31;OK\x1b\\';
  }

  async #obey(sequence) {
    const answer = this.#answer(sequence);
    const { cursorX: left, cursorY: top } = this.screen.buffer.active;
    if (answer) this.reply(answer);
    else if (sequence.startsWith('\x1b_G') && this.abilities.kitty) await this.#kitty(sequence, left, top);
    else if (/^\x1bP[\d;]*q/.test(sequence)) {
      const { data8, width, height } = decodeSixel(sequence.slice(sequence.indexOf('q') + 1, -2), {
        fillColor: 0,
      });
      await this.#cover({ data: Buffer.from(data8), width, height }, left, top);
    } else if (sequence.startsWith('\x1b]1337;File=')) {
      const [, columns, rows, base64] = /width=(\d+);height=(\d+).*?:(.*)\x07/.exec(sequence);
      await this.#cover(
        await pixelsOf(base64, this.#box(columns, rows, sequence.includes('Ratio=0') ? 'fill' : 'inside')),
        left,
        top,
      );
    }
  }

  #box(columns, rows, fit) {
    return { width: columns * this.cell.width, height: rows * this.cell.height, fit };
  }

  async #cover(pixels, left, top) {
    this.sent++;
    const number = this.drawn.push({ ...pixels, left, top }) - 1;
    const row = coverMark.repeat(Math.ceil(pixels.width / this.cell.width));
    const rows = Array.from({ length: Math.ceil(pixels.height / this.cell.height) }, (_, down) => top + down);
    const marks = rows.map((each) => `\x1b[${each + 1};${left + 1}H${row}`).join('');
    await this.#write(
      `\x1b[38;2;0;${number >> 8};${number & 255}m${marks}\x1b[m\x1b[${top + 1};${left + 1}H`,
    );
  }

  async #kitty(sequence, left, top) {
    const [control, payload = ''] = sequence.slice(3, -2).split(';');
    if (payload.length > 4096) throw new Error('A piece of a kitty picture is too long');
    let keys = Object.fromEntries(control.split(',').map((pair) => pair.split('=')));
    if (keys.i >= 2 ** 31) throw new Error('Konsole would read this id as 0');
    // A bare pixel, which is all that is sent outside a PNG.
    if (keys.f === '24') this.images.set(keys.i, undefined);
    if ('m' in keys) {
      this.#upload ??= { keys, base64: '' };
      this.#upload.base64 += payload;
      if (keys.m === '1') return;
      const { base64 } = this.#upload;
      [keys, this.#upload] = [this.#upload.keys, undefined];
      this.sent++;
      this.images.set(keys.i, {
        base64,
        virtual: keys.U && (await pixelsOf(base64, this.#box(keys.c, keys.r, 'inside'))),
      });
    }
    if (keys.a === 'p' && this.images.get(keys.i)) {
      const pixels = await pixelsOf(
        this.images.get(keys.i).base64,
        keys.c && this.#box(keys.c, keys.r, 'fill'),
      );
      this.placements.set(`${keys.i} ${keys.p}`, { ...pixels, left, top });
    }
    if (keys.a === 'd') {
      for (const name of this.placements.keys()) {
        if (keys.p ? name === `${keys.i} ${keys.p}` : name.startsWith(`${keys.i} `))
          this.placements.delete(name);
      }
      const { frees } = this.abilities;
      const isHidden = (id) => ![...this.placements.keys()].some((name) => name.startsWith(`${id} `));
      if (keys.d === 'I' ? frees !== 'nothing' : frees === 'whatever is hidden') this.images.delete(keys.i);
      if (keys.d === 'I' && frees === 'all that are hidden')
        [...this.images.keys()].filter(isHidden).forEach((id) => this.images.delete(id));
    }
  }
}
