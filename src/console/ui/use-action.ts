import { useApolloClient } from '@apollo/client/react';
import { useState } from 'react';

export interface Action {
  readonly busy: boolean;
  readonly error: unknown;
  /** Resolves to whether it succeeded, and never rejects. */
  readonly run: (change: () => Promise<unknown>) => Promise<boolean>;
}

/** Runs a change, then asks again for everything on the screen: any change can alter what the user may see. */
export function useAction(): Action {
  const client = useApolloClient();
  const [state, setState] = useState<{ busy: boolean; error?: unknown }>({ busy: false });
  const run = async (change: () => Promise<unknown>): Promise<boolean> => {
    setState({ busy: true });
    try {
      await change();
    } catch (error) {
      setState({ busy: false, error });
      return false;
    }
    // A query that now fails shows that itself.
    await client.refetchQueries({ include: 'active' }).catch(() => undefined);
    setState({ busy: false });
    return true;
  };
  return { busy: state.busy, error: state.error, run };
}
