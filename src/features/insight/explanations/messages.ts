import type { Level, Right } from '../../../access/deciding/permission';
import type { AccessReason } from '../../../access/deciding/scope';
import type { Remedy } from '../../../access/editing/remedy';
import type { Language } from '../../identity/users/language';

/** Only what every member may see: names of people and roles, and the explained user's own settings. */
export interface Facts {
  readonly user: string;
  readonly role: string;
  readonly via: string;
  readonly right: Right;
  readonly level: Level;
}

interface Wording {
  readonly rights: Record<Right, string>;
  readonly levels: Record<Level, string>;
  verdict(facts: Facts, allowed: boolean): string;
  because(facts: Facts, setting: string): Record<AccessReason, string>;
  readonly steps: {
    activate: string;
    assign: string;
    archiveAssigned: string;
    raise(setting: string, needsPublic: boolean): string;
    parent: string;
  };
  readonly or: string;
  readonly and: string;
  toAllow(steps: string): string;
}

const WORDINGS: Record<Language, Wording> = {
  en: {
    rights: { read: 'Read', edit: 'Edit', delete: 'Delete' },
    levels: { NONE: 'None', OWNER: 'Owner', ROLE: 'Role', ORGANIZATION: 'Organization' },
    verdict: ({ user, right }, allowed) =>
      `${user} ${allowed ? 'can' : 'cannot'} ${right} this record because`,
    because: ({ role, via, right }, setting) => ({
      ADMINISTRATOR: 'they are an administrator',
      CREATOR: `they created it, and the role "${role}" has ${setting}`,
      ASSIGNEE: `they are assigned to it, and the role "${role}" has ${setting}`,
      SUBORDINATE: `their subordinate ${via} owns it, and the role "${role}" has ${setting}`,
      SAME_ROLE: `${via}, who has the same role, owns it, and the role "${role}" has ${setting}`,
      ORGANIZATION: `the role "${role}" has ${setting}`,
      INACTIVE: 'their account is inactive',
      MODULE_CLOSED: `its module is closed to the role "${role}"`,
      RIGHT_NOT_GRANTED: `the role "${role}" has no ${right} right in its module`,
      NOT_CREATOR: `they did not create it, and the role "${role}" lets its users ${right} only what they created themselves`,
      OUT_OF_REACH: `the role "${role}" has ${setting}, which reaches none of its owners`,
    }),
    steps: {
      activate: 'activate the account',
      assign: 'assign them to it',
      archiveAssigned: 'let the role archive assigned records (archiveAssigned)',
      raise: (setting, needsPublic) => `give the role ${needsPublic ? 'Public access with ' : ''}${setting}`,
      parent: ' (its parent role must allow that too)',
    },
    or: ' or ',
    and: ' and ',
    toAllow: (steps) => `to allow it, ${steps}`,
  },
  pl: {
    rights: { read: 'Odczyt', edit: 'Edycja', delete: 'Usuwanie' },
    levels: { NONE: 'Brak', OWNER: 'Właściciel rekordu', ROLE: 'Rola', ORGANIZATION: 'Organizacja' },
    verdict: ({ user, right }, allowed) => {
      const verb = { read: 'odczytać', edit: 'edytować', delete: 'usunąć' }[right];
      return `${user} ${allowed ? `może ${verb} ten rekord` : `nie może ${verb} tego rekordu`}, ponieważ`;
    },
    because: ({ role, via }, setting) => ({
      ADMINISTRATOR: 'jest administratorem',
      CREATOR: `jest jego twórcą, a rola „${role}” ma uprawnienie ${setting}`,
      ASSIGNEE: `jest osobą do niego przypisaną, a rola „${role}” ma uprawnienie ${setting}`,
      SUBORDINATE: `jego właścicielem jest ${via} z roli podrzędnej, a rola „${role}” ma uprawnienie ${setting}`,
      SAME_ROLE: `jego właścicielem jest ${via} z tej samej roli, a rola „${role}” ma uprawnienie ${setting}`,
      ORGANIZATION: `rola „${role}” ma uprawnienie ${setting}`,
      INACTIVE: 'konto jest nieaktywne',
      MODULE_CLOSED: `rola „${role}” nie ma dostępu do tego modułu`,
      RIGHT_NOT_GRANTED: `rola „${role}” nie ma tego uprawnienia w tym module`,
      NOT_CREATOR: `nie jest jego twórcą, a rola „${role}” pozwala usuwać tylko rekordy utworzone samodzielnie`,
      OUT_OF_REACH: `rola „${role}” ma uprawnienie ${setting}, które nie obejmuje żadnego z jego właścicieli`,
    }),
    steps: {
      activate: 'aktywuj konto',
      assign: 'przypisz tę osobę do rekordu',
      archiveAssigned: 'włącz w roli archiwizowanie przypisanych rekordów',
      raise: (setting, needsPublic) =>
        `nadaj roli ${needsPublic ? 'dostęp Publiczny i ' : ''}uprawnienie ${setting}`,
      parent: ' (rola nadrzędna też musi na to pozwalać)',
    },
    or: ' lub ',
    and: ' oraz ',
    toAllow: (steps) => `aby na to pozwolić, ${steps}`,
  },
};

/** One sentence. A denial comes with its remedy. */
export function explain(
  language: Language,
  reason: AccessReason,
  facts: Facts,
  remedy: Remedy | undefined,
): string {
  const wording = WORDINGS[language];
  const setting = (level: Level): string => `${wording.rights[facts.right]}: ${wording.levels[level]}`;
  const statement = `${wording.verdict(facts, !remedy)} ${wording.because(facts, setting(facts.level))[reason]}`;
  if (!remedy) return `${statement}.`;

  const { steps } = wording;
  const roleStep =
    remedy.setting &&
    (remedy.setting === 'archiveAssigned'
      ? steps.archiveAssigned
      : steps.raise(setting(remedy.setting), remedy.needsPublic));
  const choices = [
    remedy.assign && steps.assign,
    roleStep && roleStep + (remedy.exceedsParent ? steps.parent : ''),
  ];
  const needed = [reason === 'INACTIVE' && steps.activate, choices.filter(Boolean).join(wording.or)];
  return `${statement}; ${wording.toAllow(needed.filter(Boolean).join(wording.and))}.`;
}
