import type { ListedIntegrationFragment } from '../generated/graphql';
import type { Opener } from '../ui/dialog';
import type { Secret } from './secret-dialog';

export interface IntegrationProps {
  integration: ListedIntegrationFragment;
  open: Opener;
  onSecret: (secret: Secret) => void;
}
