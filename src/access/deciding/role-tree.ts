import type { Role } from './role';

/** An organization's roles. A change gives a new tree, so it can be judged before it is saved. */
export class RoleTree {
  private readonly byId = new Map<string, Role>();
  private readonly byParent = new Map<string | null, Role[]>();

  constructor(roles: Iterable<Role>) {
    for (const role of roles) this.byId.set(role.id, role);
    for (const role of this.byId.values()) {
      const siblings = this.byParent.get(role.parentId);
      if (siblings) siblings.push(role);
      else this.byParent.set(role.parentId, [role]);
    }
  }

  get all(): Role[] {
    return [...this.byId.values()];
  }

  get size(): number {
    return this.byId.size;
  }

  find(id: string | null | undefined): Role | undefined {
    return id ? this.byId.get(id) : undefined;
  }

  /** `null` gives the roles that have no parent. */
  childrenOf(id: string | null): readonly Role[] {
    return this.byParent.get(id) ?? [];
  }

  /** Each role comes after its parent. A role in a cycle is its own descendant. */
  descendantsOf(id: string | null): Role[] {
    const seen = new Set(this.childrenOf(id));
    for (const role of seen) for (const child of this.childrenOf(role.id)) seen.add(child);
    return [...seen];
  }

  /** Nearest first. A role in a cycle is its own ancestor. */
  ancestorsOf(id: string): Role[] {
    const seen = new Set<Role>();
    for (let role = this.parentOf(id); role && !seen.has(role); role = this.parentOf(role.id)) seen.add(role);
    return [...seen];
  }

  parentOf(id: string): Role | undefined {
    return this.find(this.find(id)?.parentId);
  }

  isBelow(id: string, ancestorId: string): boolean {
    return this.ancestorsOf(id).some((role) => role.id === ancestorId);
  }

  with(...roles: Role[]): RoleTree {
    return new RoleTree([...this.byId.values(), ...roles]);
  }

  without(id: string): RoleTree {
    return new RoleTree(this.all.filter((role) => role.id !== id));
  }
}
