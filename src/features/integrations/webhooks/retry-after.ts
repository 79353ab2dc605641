/** As long as the longest pause between attempts. */
const MAX_SECONDS = 6 * 3600;

function secondsUntil(date: string): number {
  // Date.parse takes almost anything. HTTP's three forms start with a weekday, and one leaves its GMT unsaid.
  if (!/^(Mon|Tue|Wed|Thu|Fri|Sat|Sun)/.test(date)) return 0;
  return Math.ceil((Date.parse(date.endsWith('GMT') ? date : `${date} GMT`) - Date.now()) / 1000);
}

/** The seconds that a `Retry-After` header asks for, bounded. Undefined if it is unreadable or asks for no wait. */
export function readRetryAfter(header = ''): number | undefined {
  const seconds = /^\d+$/.test(header) ? Number(header) : secondsUntil(header);
  return seconds > 0 ? Math.min(seconds, MAX_SECONDS) : undefined;
}
