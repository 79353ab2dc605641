import { isUtf8 } from 'node:buffer';
import { decode, encode } from 'iconv-lite';
import { quoted } from '../../../../access/text';
import { invalidFile } from '../import-errors';

export const LOST = '\uFFFD';

/**
 * What text in one code page looks like when it is read in the other, and real text does not: `Micha³`,
 * `Gdañsk` and `Dvoøák` for Michał, Gdańsk and Dvořák; `Seńor`, `Săo` and `voilŕ` for Señor, São and voilà.
 */
const MISREAD_AS = {
  'windows-1250': [/\uFFFD|[ˇ˘˛˝˙]|ń[aeoóuáéí]|ăo|ŕ(?!\p{L})|Ł\d/u],
  'windows-1252': [
    /\uFFFD|\p{L}[³¹£¥¿¯¾¼]\p{L}|\p{L}{3}[³¹£¥¿¯]|[£¯³¼]\p{Ll}{2}|\p{Ll}Ÿ/u,
    /ñ[cs]|\p{L}[aeouy]ñ(?!\p{L})|[crs]zê|ê[dgk]|êb[^a]|[aeiy]œ|œ[wæ]|\p{L}ø[áí]/iu,
  ],
};

/** No language of those two code pages has so many accented letters in a row. Russian and Chinese do. */
const OTHER_SCRIPT = /[\xa1-\xff]{5}/;

/** What a third code page looks like in either: `W±sik` for Wąsik in ISO 8859-2, `JosŽ` for José from a Mac. */
const OTHER_PAGE = /\uFFFD|\p{L}[±¶]\p{L}|\p{L}{3}[±¶](?!\d)|¦\p{Ll}{2}|\p{Ll}[ŽŹŸĽŠŚŒ]/u;

/** In Windows-1250 these pairs, as in SPÓŁKA and MĘŻCZYZNA, happen to be one valid character of UTF-8. */
const CHANCE_UTF8 = ['ÓŁ', 'ÓŚ', 'ÓŹ', 'ÓŻ', 'ĘŁ', 'ĘŚ', 'ĘŹ', 'ĘŻ'].map((pair) =>
  encode(pair, 'windows-1250'),
);
const CHANCE_CHARACTER = new RegExp(`(?<=[A-Z])[${Buffer.concat(CHANCE_UTF8).toString()}]`, 'g');

/** How many of the words that are not plain ASCII are looked at to tell the code page. */
const SAMPLE_WORDS = 5000;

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

export function lineAfter(before: Buffer): number {
  let line = 1;
  for (let at = before.indexOf(0x0a); at !== -1; at = before.indexOf(0x0a, at + 1)) line++;
  return line;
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

/** For a file that says nothing of its encoding. If most of it is UTF-8, the rest is damage, and not a code page. */
export function guessEncoding(file: Buffer): string {
  if (isUtf8(file) && !CHANCE_UTF8.some((pair) => file.includes(pair))) return 'utf-8';
  const bytes = file.toString('latin1');
  const sample = Buffer.from(accentedWords(bytes).join(' '), 'latin1');

  const asUtf8 =
    sample
      .toString()
      .replace(CHANCE_CHARACTER, LOST)
      .match(/\P{ASCII}/gu) ?? [];
  if (asUtf8.filter((character) => character === LOST).length * 2 <= asUtf8.length) return 'utf-8';
  if (OTHER_SCRIPT.test(sample.toString('latin1'))) {
    throw invalidFile(
      'The file is not in UTF-8, UTF-16, Windows-1250 or Windows-1252. Save it as UTF-8, or name its encoding, as in encoding=windows-1251.',
    );
  }

  if (inBothPages(sample).every((text) => OTHER_PAGE.test(text))) {
    throw invalidFile(
      'The file does not read as UTF-8, Windows-1250 or Windows-1252. Save it as UTF-8, or name its encoding, as in encoding=iso-8859-2, encoding=macintosh or encoding=windows-1250.',
    );
  }

  const [only, other] = Object.entries(MISREAD_AS).filter(
    ([page, signs]) => !signs.some((sign) => sign.test(decode(sample, page))),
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
