import { CloseCode } from 'graphql-ws';
import type { WebSocket } from 'ws';
import type { ScopedStore } from '../database/scoped-store';
import type { HangUpReason, Services } from '../features/api/context';
import { SessionEntity } from '../features/sessions/session.entity';

const TRY_AGAIN_LATER = 1013;

const CLOSINGS: Record<HangUpReason, [code: number, reason: string]> = {
  unauthenticated: [CloseCode.Forbidden, 'The token has ended. Sign in again.'],
  unavailable: [TRY_AGAIN_LATER, 'The server cannot hear changes at present. Reconnect and reload.'],
  behind: [TRY_AGAIN_LATER, 'Too many events are waiting for this socket. Reconnect and reload.'],
};

export const hangUp = (socket: WebSocket, reason: HangUpReason): void => socket.close(...CLOSINGS[reason]);

/** Closes the socket as soon as its token or user ends, whether or not it has a subscription. */
export function watchToken(
  socket: WebSocket,
  { gatehouse, changeFeed }: Services,
  token: string,
  store: ScopedStore,
): void {
  let expiry: NodeJS.Timeout | undefined;
  const failed = (): void => hangUp(socket, 'unavailable');
  const check = async (): Promise<void> => {
    if (!(await gatehouse.authenticate(token))) hangUp(socket, 'unauthenticated');
  };
  const unfollow = changeFeed.follow(store.organizationId, {
    hear: ({ changes }) => void (changes.length === 0 && check().catch(failed)),
    lost: failed,
  });
  socket.once('close', () => {
    unfollow();
    clearTimeout(expiry);
  });

  const begin = async (): Promise<void> => {
    // The token may have ended just before the feed was followed.
    await check();
    const tokenHash = store.sessionHash;
    const session = tokenHash && (await store.table(SessionEntity).findOne({ tokenHash }));
    if (!session || socket.readyState !== socket.OPEN) return;
    expiry = setTimeout(() => hangUp(socket, 'unauthenticated'), session.expiresAt.getTime() - Date.now());
  };
  begin().catch(failed);
}
