import { Catalog } from '../../../store/records/catalog';
import { describeEnum } from '../../api/decorators';
import { agenda } from './agenda';
import { campaigns } from './campaigns';
import { contacts } from './contacts';
import { deals } from './deals';
import { hrProfiles } from './hr-profiles';
import { offers } from './offers';
import { projects } from './projects';

export const catalog = new Catalog([agenda, contacts, campaigns, projects, hrProfiles, deals, offers]);

export const ModuleEnum = describeEnum(
  'Module',
  'A kind of business record. Later releases may add more.',
  Object.fromEntries(catalog.modules.map(({ key, description }) => [key, description])),
);
