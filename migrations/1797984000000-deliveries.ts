import { ForwardMigration } from './forward-migration';

export class Deliveries1797984000000 extends ForwardMigration {
  protected readonly statements = '';
}
