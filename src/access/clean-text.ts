// Text is stored in these forms, and filters compare in them. Blank text is no value.

/** One line loses the white space around it. */
export const cleanLine = (text: string): string | null => text.trim() || null;

/** Longer text is kept as typed, since its indentation may mean something. */
export const cleanProse = (text: string): string | null => (text.trim() ? text : null);
