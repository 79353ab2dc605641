import { OperatorError } from '../operator-error';

/** Ends each section. COPY's text format escapes backslashes, so no row can look like it. */
export const SECTION_END = '\\.\n';

/** Reads a stream as sections of lines, one after another, in constant memory. */
export class Sections {
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  /** Always starts at the start of a line. */
  private pending: Buffer = Buffer.alloc(0);

  constructor(stream: AsyncIterable<Buffer, undefined>) {
    this.chunks = stream[Symbol.asyncIterator]();
  }

  async *next(): AsyncGenerator<Buffer> {
    for (;;) {
      const atStart = this.pending.toString('latin1', 0, SECTION_END.length) === SECTION_END;
      const lastRowEnd = atStart ? -1 : this.pending.indexOf(`\n${SECTION_END}`);
      const ends = atStart || lastRowEnd >= 0;
      const length = (ends ? lastRowEnd : this.pending.lastIndexOf('\n')) + 1;
      const lines = this.pending.subarray(0, length);
      this.pending = this.pending.subarray(length + (ends ? SECTION_END.length : 0));
      if (lines.length > 0) yield lines;
      if (ends) return;
      const { value: chunk } = await this.chunks.next();
      if (!chunk) throw new OperatorError('The file ends too early, or is not a backup of Ambit.');
      this.pending = Buffer.concat([this.pending, chunk]);
    }
  }

  async skip(): Promise<void> {
    const section = this.next();
    while (!(await section.next()).done);
  }

  /** Reading to the end is what makes gzip check its checksum. */
  async finish(): Promise<void> {
    if (this.pending.length > 0 || !(await this.chunks.next()).done)
      throw new OperatorError('The backup holds more than its header lists.');
  }
}
