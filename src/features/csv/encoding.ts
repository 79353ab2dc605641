import { isUtf8 } from 'node:buffer';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { decode, encodingExists, getDecoder } from 'iconv-lite';
import { quoted } from '../../access/text';
import { invalidFile } from './import-errors';

const MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

/** How a workbook (.xlsx, .ods, .xls) or a compressed file begins. */
const NOT_TEXT = /^(504b0304|d0cf11e0|1f8b)/;

const LOST = '\uFFFD';

/**
 * What text in one code page looks like when it is read in the other, and real text does not: `Micha³` and `£ódŸ`
 * for Michał and Łódź; `Seńor`, `Săo` and `voilŕ` for Señor, São and voilà.
 */
const MISREAD_AS = {
  'windows-1250': /\uFFFD|[ˇ˘˛˝˙]|ń[aeoóuáéí]|ăo|ŕ(?!\p{L})|Ł\d/u,
  'windows-1252': /\uFFFD|\p{L}[³¹£¥¿¯¾¼]\p{L}|\p{L}{3}[³¹£¥¿¯]|[£¯³¼]\p{Ll}{2}|\p{Ll}Ÿ/u,
};

/** No language of those two code pages has so many accented letters in a row. Russian and Chinese do. */
const OTHER_SCRIPT = /[\xa1-\xff]{5}/;

/** How many of the words that are not plain ASCII are looked at to tell the code page. */
const SAMPLE_WORDS = 5000;

const SLICE_BYTES = 256 * 2 ** 10;

const inBothPages = (bytes: Buffer): [central: string, western: string] => [
  decode(bytes, 'windows-1250'),
  decode(bytes, 'windows-1252'),
];

const DISPUTED_BYTES = Buffer.from(
  Array.from({ length: 256 }, (_, byte) => byte).filter(
    (byte) => new Set(inBothPages(Buffer.of(byte))).size > 1,
  ),
);
const DISPUTED = new RegExp(`[${DISPUTED_BYTES.toString('latin1')}]`);

export const isKnownEncoding = (name: string): boolean =>
  /^(utf-?(8|16(le|be)?)|(windows-?|cp)\d{3,4}|iso-8859-\d\d?)$/i.test(name) && encodingExists(name);

function lineAfter(before: Buffer): number {
  let line = 1;
  for (let at = before.indexOf(0x0a); at !== -1; at = before.indexOf(0x0a, at + 1)) line++;
  return line;
}

async function recode(file: Buffer, encoding: string): Promise<Buffer> {
  const isUtf16 = /^utf-?16/i.test(encoding);
  // Unicode can hold the replacement character itself, so there it proves nothing.
  const intact = isUtf16 ? file.length % 2 === 0 : /^utf-?8/i.test(encoding) && isUtf8(file);
  const decoder = getDecoder(encoding);
  const pieces: Buffer[] = [];
  let halfPair = '';
  for (let start = 0; start < file.length; start += SLICE_BYTES) {
    const end = start + SLICE_BYTES;
    const decoded = halfPair + decoder.write(file.subarray(start, end));
    // The big-endian decoder cuts between the halves of a surrogate pair.
    halfPair = end < file.length && /[\ud800-\udbff]/.test(decoded.slice(-1)) ? decoded.slice(-1) : '';
    const text =
      end < file.length
        ? decoded.slice(0, decoded.length - halfPair.length)
        : decoded + (decoder.end() ?? '');
    const lost = intact ? text.search(/\p{Surrogate}/u) : text.indexOf(LOST);
    if (lost !== -1) {
      throw invalidFile(
        `The file has bytes that are not ${encoding}. Save it as UTF-8, or name its encoding with the parameter encoding.`,
        lineAfter(Buffer.concat([...pieces, Buffer.from(text.slice(0, lost))])),
      );
    }
    pieces.push(Buffer.from(text));
    await yieldToOthers();
  }
  if (isUtf16 && !intact)
    throw invalidFile('The file ends in the middle of a UTF-16 character. Save it again.');
  return Buffer.concat(pieces);
}

/** The bytes around each run of those beyond ASCII, a character for a byte. */
function accentedWords(bytes: string): string[] {
  const words = [];
  for (const { 0: run, index } of bytes.matchAll(/[\x80-\xff][a-zA-Z\x80-\xff]{0,60}/g)) {
    const before = /[a-zA-Z]*$/.exec(bytes.slice(Math.max(0, index - 20), index))?.[0] ?? '';
    const after = /\d/.exec(bytes.charAt(index + run.length))?.[0] ?? '';
    if (words.push(before + run + after) === SAMPLE_WORDS) break;
  }
  return words;
}

/** For a file that is not valid UTF-8. If most of it is, it is damaged UTF-8, and not in a code page. */
function codePageOf(file: Buffer): string {
  const bytes = file.toString('latin1');
  const sample = Buffer.from(accentedWords(bytes).join(' '), 'latin1');

  const asUtf8 = sample.toString().match(/\P{ASCII}/gu) ?? [];
  if (asUtf8.filter((character) => character === LOST).length * 2 <= asUtf8.length) return 'utf-8';
  if (OTHER_SCRIPT.test(sample.toString('latin1'))) {
    throw invalidFile(
      'The file is not in UTF-8, UTF-16, Windows-1250 or Windows-1252. Save it as UTF-8, or name its encoding, as in encoding=windows-1251.',
    );
  }

  const [only, other] = Object.entries(MISREAD_AS).filter(
    ([page, signs]) => !signs.test(decode(sample, page)),
  );
  if (only && !other) return only[0];

  const index = bytes.search(DISPUTED);
  if (index === -1) return 'windows-1252';
  const [one, another] = inBothPages(file.subarray(Math.max(0, index - 12), index + 12));
  throw invalidFile(
    `The file does not say which code page it is in: it reads ${quoted(one)} with encoding=windows-1250, and ${quoted(another)} with encoding=windows-1252. Add one of these parameters, or save it as UTF-8.`,
    lineAfter(file.subarray(0, index)),
  );
}

/** A header is mostly ASCII, which in UTF-16 makes every other byte zero. */
function unmarkedUtf16(file: Buffer): string | undefined {
  if (file[0] !== 0 && file[1] === 0 && file[3] === 0) return 'utf-16le';
  return file[0] === 0 && file[1] !== 0 && file[2] === 0 ? 'utf-16be' : undefined;
}

/** The file as UTF-8 without a mark. Its own byte-order mark outranks what the caller declares. */
export function toUtf8(file: Buffer, declared: string | undefined): Promise<Buffer> {
  const start = file.toString('hex', 0, 4);
  if (NOT_TEXT.test(start))
    throw invalidFile('This is a workbook or a compressed file. Save it as CSV, and send that.');
  const marked = Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1];
  return recode(
    file,
    marked ?? declared ?? unmarkedUtf16(file) ?? (isUtf8(file) ? 'utf-8' : codePageOf(file)),
  );
}
