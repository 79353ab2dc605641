import { homedir } from 'node:os';

// graphile-worker asks for the home folder as it loads, which throws for a user id that has neither HOME nor an entry
// in /etc/passwd. So this must be imported before it.
try {
  homedir();
} catch {
  process.env.HOME = '/';
}
