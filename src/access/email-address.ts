import { domainToASCII, domainToUnicode } from 'node:url';
import { composed } from './text';

/** Far beyond any real domain. Converting takes quadratic time. */
const LONGEST_DOMAIN = 1000;

/** Node reads a domain as part of a URL, so it would cut it at one of these, or decode it. */
const URL_SYNTAX = /[/\\?#%:@]/;

function withDomain(address: string, convert: (domain: string) => string): string {
  const start = address.indexOf('@') + 1;
  const domain = address.slice(start);
  if (start === 0 || domain.length > LONGEST_DOMAIN || URL_SYNTAX.test(domain)) return address;
  return address.slice(0, start) + (convert(domain) || domain);
}

/** What all spellings of an address share, whatever their case, composition of letters, or form of the domain. */
export const addressKey = (address: string): string =>
  composed(
    withDomain(composed(address.trim()), (domain) =>
      (/\P{ASCII}/u.test(domain) ? domainToASCII(domain) : domain).replace(/\.$/, ''),
    ).toLowerCase(),
  );

/** The address with its domain in punycode, and in Unicode. */
export function spellingsOf(address: string): string[] {
  const key = addressKey(address);
  return [key, withDomain(key, (domain) => (domain.includes('xn--') ? domainToUnicode(domain) : domain))];
}
