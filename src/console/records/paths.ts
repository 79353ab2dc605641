import type { Module } from '../generated/graphql';

export const pathOf = (module: Module, id?: string): string =>
  `/records/${module.toLowerCase().replaceAll('_', '-')}${id ? `/${id}` : ''}`;
