/** A request that cannot be carried out, such as an unknown option or an unreadable script. The caller reports it. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}
