/** Decides for each definition whether it ends, and follows what a promise depends on. */
import { DataTypes } from "../resolve/type.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import { stronglyConnectedComponents } from "../support/graph.js";
import { memo } from "../support/memo.js";
import type { Definition, Expression, Pattern, TypedProgram } from "../types/typed.js";
import { subpatterns } from "../types/walk.js";
import { endlessCycles } from "./cycles.js";
import { expressionsIn, knottingChannels, selfApplyingTypes, sitesIn } from "./knots.js";
import { ReferenceFinder } from "./references.js";
import { type Obstacle, obstacleOf } from "./refusals.js";

/** How a definition was reached: by a use in another. */
export interface Use {
  readonly definition: Definition;
  readonly span: Span;
  readonly user?: Use;
}

export function isTrusted({ attributes }: Definition): boolean {
  return attributes.includes("@trusted") || attributes.includes("@extern");
}

function patternsOf(expression: Expression): readonly Pattern[] {
  if (expression.kind === "lambda") return expression.params;
  if (expression.kind === "let") return expression.bindings.map(({ pattern }) => pattern);
  return expression.kind === "match" ? expression.arms.map(({ pattern }) => pattern) : [];
}

function withParts(pattern: Pattern): Pattern[] {
  return [pattern, ...subpatterns(pattern).flatMap(withParts)];
}

export class Prover {
  /** By the id of the type. */
  readonly refusedTypes: ReadonlyMap<number, Obstacle>;
  private readonly refusedChannels: ReadonlyMap<Expression, Obstacle>;
  private readonly dataTypes: DataTypes;
  private readonly byId: ReadonlyMap<number, Definition>;
  private readonly groups = new Map<Definition, readonly Definition[]>();
  private readonly uses = new Map<Definition, Use[]>();
  private readonly obstacles = new Map<readonly Definition[], Obstacle[]>();

  constructor({ definitions, dataTypes }: TypedProgram) {
    this.dataTypes = new DataTypes(dataTypes);
    this.byId = new Map(definitions.map((each) => [each.binder.id, each]));
    this.refusedTypes = selfApplyingTypes(dataTypes);
    this.refusedChannels = knottingChannels(definitions, this.dataTypes);
    const places = new Map(definitions.map((each, at) => [each, at]));
    const graph = definitions.map((each) =>
      this.usesIn(each).map(({ definition }) => places.get(definition)!),
    );
    for (const component of stronglyConnectedComponents(graph)) {
      const group = component.map((place) => definitions[place]);
      for (const member of group) this.groups.set(member, group);
    }
  }

  /** Each after those that it uses, but for those of its own recursive group. */
  get orderedGroups(): Iterable<readonly Definition[]> {
    return new Set(this.groups.values());
  }

  /** What is trusted is not looked into, so it uses nothing. */
  usesIn(user: Definition): readonly Use[] {
    return memo(this.uses, user, () =>
      (isTrusted(user) ? [] : sitesIn(user.value).uses).flatMap((expression) => {
        const definition = expression.kind === "global" && this.byId.get(expression.id);
        return definition ? [{ definition, span: expression.span }] : [];
      }),
    );
  }

  /** The roots and all that they use, each by a shortest way. */
  reachedFrom(roots: readonly Definition[]): Use[] {
    const reached = new Map<Definition, Use>(
      roots.map((definition) => [definition, { definition, span: definition.binder.span }]),
    );
    for (const user of reached.values()) {
      for (const use of this.usesIn(user.definition)) {
        if (!reached.has(use.definition)) reached.set(use.definition, { ...use, user });
      }
    }
    return [...reached.values()];
  }

  /** Those of its recursive group, given that what the group uses ends. */
  obstaclesIn(definition: Definition): readonly Obstacle[] {
    if (isTrusted(definition)) return [];
    const group = this.groups.get(definition)!;
    return memo(this.obstacles, group, () => {
      const finder = new ReferenceFinder(this.dataTypes, this.byId);
      finder.walkGroup(group);
      const { references, unknowns } = finder;
      return [
        ...endlessCycles(references, unknowns).map((cycle) => obstacleOf(cycle, unknowns)),
        ...new Set(group.flatMap(({ value }) => this.knotsIn(value))),
      ];
    });
  }

  private knotsIn(value: Expression): Obstacle[] {
    if (this.refusedTypes.size + this.refusedChannels.size === 0) return [];
    return expressionsIn(value).flatMap((expression) => {
      const typed = [expression, ...patternsOf(expression).flatMap(withParts)];
      const ofTypes = typed.map(({ type }) =>
        type.kind === "constructed" ? this.refusedTypes.get(type.symbol.id) : undefined,
      );
      return [this.refusedChannels.get(expression), ...ofTypes].flatMap((found) => found ?? []);
    });
  }
}
