import { ForwardMigration } from './forward-migration';

export class CleanValues1797984100000 extends ForwardMigration {
  protected readonly statements = '';
}
