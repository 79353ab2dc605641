import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { RIGHTS } from '../../../access/deciding/permission';
import { diffRoles } from '../../../access/editing/role-diff';
import { computedPage } from '../../../store/paging/computed-page';
import type { Page } from '../../../store/paging/page';
import type { AccessImpact as Impact } from '../../../store/records/reading/access-impact';
import type { UserRow } from '../../../store/tables/people';
import { PageArgs } from '../../api/connections';
import type { Context } from '../../api/context';
import type { Feature } from '../../api/feature';
import { administrator } from '../../api/rules';
import { User } from '../../identity/users/user.types';
import { planRoleUpdate } from '../../roles/role.service';
import { UpdateRoleArgs } from '../../roles/role.types';
import { AccessImpact, AccessImpactConnection, RoleChangePreview } from './preview.types';

interface Preview extends RoleChangePreview {
  /** Counts only when first asked. */
  measure(): Promise<Impact[]>;
}

@Resolver(() => AccessImpact)
class ImpactResolver {
  @FieldResolver(() => User, { description: 'An active user.' })
  user(@Root() impact: Impact, @Ctx() { store }: Context): Promise<UserRow | undefined> {
    return store.people.load(impact.userId);
  }
}

@Resolver(() => RoleChangePreview)
class PreviewResolver {
  @FieldResolver(() => AccessImpactConnection, {
    description: 'Everyone affected, users of the old and new parent roles too, user by user.',
  })
  impact(@Root() preview: Preview, @Args(() => PageArgs) page: PageArgs): Page<object> {
    return computedPage(page, async () =>
      (await preview.measure()).map((impact) => ({
        ...impact,
        id: impact.userId,
        place: `${impact.userId} ${impact.module} ${RIGHTS.indexOf(impact.right)}`,
      })),
    );
  }

  @Query(() => RoleChangePreview, {
    nullable: true,
    description:
      'What `updateRole` would do with the same arguments. Fails as it would fail, and saves nothing. For administrators.',
  })
  previewRoleChange(@Args(() => UpdateRoleArgs) args: UpdateRoleArgs, @Ctx() { store }: Context): Preview {
    const { model } = store.actor;
    const roles = planRoleUpdate(model, args);
    let measured: Promise<Impact[]> | undefined;
    return {
      changes: diffRoles(model.roles, roles, model.modules),
      measure: () => (measured ??= store.measureImpact(model.withRoles(roles))),
    };
  }
}

export const previews: Feature = {
  resolvers: [PreviewResolver, ImpactResolver],
  rules: { Query: { previewRoleChange: administrator } },
};
