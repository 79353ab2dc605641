/** When the focused control has gone from the page, a keyboard would have to start again from the very top. */
export function recoverFocus(): void {
  requestAnimationFrame(() => {
    if (document.activeElement === document.body)
      document.querySelector('h1')?.focus({ preventScroll: true });
  });
}
