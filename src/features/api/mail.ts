export interface Mail {
  readonly to: string;
  readonly senderName: string;
  readonly replyTo: string | null;
  readonly subject: string;
  readonly text: string;
  readonly link: string;
}

/** Throws when the mail should be tried again. */
export type Mailer = (mail: Mail, abandoned?: AbortSignal) => Promise<void>;
