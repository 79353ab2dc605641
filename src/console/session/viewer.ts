import { createContext, use } from 'react';
import type { ModuleFragment, ViewerQuery } from '../generated/graphql';

/** Whose answers the console shows, and what the server says that they may do. */
export interface Viewer extends Omit<ViewerQuery, 'capabilities'> {
  readonly can: NonNullable<ViewerQuery['capabilities']>;
}

export const ViewerContext = createContext<Viewer | null>(null);

export function useViewer(): Viewer {
  const viewer = use(ViewerContext);
  if (!viewer) throw new Error('Expected a ViewerContext above this component');
  return viewer;
}

export const findModule = ({ can }: Viewer, key: string | null): ModuleFragment | undefined =>
  can.modules.find(({ module }) => module === key);
