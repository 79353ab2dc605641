import { type ClassType, ObjectType } from 'type-graphql';
import type { ModuleKey } from '../../../access/deciding/permission';
import type { RecordModule } from '../../../store/records/catalog';
import { connectionOf } from '../../api/connections';
import { NonNull } from '../../api/decorators';
import { catalog } from '../../catalog/modules';
import { BusinessRecord } from '../record.types';

interface ModuleTypes {
  readonly record: ClassType;
  readonly connection: ClassType;
}

function declareTypes(module: RecordModule): ModuleTypes {
  @ObjectType(module.typeName, {
    description: module.description,
    implements: BusinessRecord,
    simpleResolvers: true,
  })
  class ModuleRecord {}

  if (module.hasCurrency) {
    NonNull(() => String, 'The ISO 4217 code of its amounts.')(ModuleRecord.prototype, 'currency');
  }
  if (module.numbered)
    NonNull(() => String, 'Given at creation, by the pattern in the sales settings.')(
      ModuleRecord.prototype,
      'number',
    );
  return { record: ModuleRecord, connection: connectionOf(module.typeName, () => ModuleRecord) };
}

const declared = new Map(catalog.modules.map((module) => [module.key, declareTypes(module)]));

/** The GraphQL types of a module, for features that add fields to them or return them. */
export function typesOf(key: ModuleKey | undefined): ModuleTypes {
  const types = declared.get(key ?? '');
  if (!types) throw new Error(`Expected a module of the catalog, received ${String(key)}`);
  return types;
}
