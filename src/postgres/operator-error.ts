/** A problem the operator can mend. The command line prints its message as one line, without a stack. */
export class OperatorError extends Error {
  override readonly name = 'OperatorError';
}
