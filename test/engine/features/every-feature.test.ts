/** Tests that every show-wide feature must pass. */
import { describe, expect, test } from "vitest";
import { FEATURE_LIST, specsOf } from "../../../engine/features/index.js";
import { isAdjustable } from "../../../engine/params/parameter.js";
import { specInAnyShow } from "../../../engine/session/spec-in-any-show.js";
import { shortFormOf } from "../../../engine/storage/file/short-form.js";
import { changedValue, oneTrack, treeOf, valueIn } from "../../rigs/engine/test-mixer.js";

describe.each(FEATURE_LIST)("%s", (name, feature) => {
  const { stored, live = {}, actions = {}, unavailable } = feature;
  const isGroup = stored?.count === "groups";
  const prefix = isGroup ? `/${name}/g` : `/${name}`;
  const show = { ...oneTrack(), ...(isGroup && { [name]: { g: { tracks: ["a"] } } }) };
  const settings = Object.entries(stored?.parameters ?? {}).filter(([, spec]) => isAdjustable(spec));
  const valuesIn = (tree) => settings.map(([key]) => valueIn(tree, `${prefix}/${key}`));
  const changed = settings.map(([, spec]) => changedValue(spec));

  function changedTree() {
    const tree = treeOf(show);
    for (const [key, spec] of settings) tree.set(`${prefix}/${key}`, changedValue(spec));
    return tree;
  }

  test("each of its keys is an address, which a profile may name", () => {
    for (const [key, spec] of Object.entries(specsOf(feature))) {
      expect(treeOf(show).find(`${prefix}/${key}`).spec).toBe(spec);
      expect(specInAnyShow(`${prefix}/${key}`)).toBe(spec);
    }
  });

  if (stored) {
    test("a saved show holds its values", () => {
      expect(valuesIn(treeOf(shortFormOf(changedTree().show)))).toEqual(changed);
    });

    test(stored.isInScenes ? "a scene holds its values" : "a recall leaves it alone", () => {
      const tree = changedTree();
      tree.set("/scene/store", "Changed");
      for (const [key, spec] of settings) tree.set(`${prefix}/${key}`, spec.default);
      tree.set("/scene/recall", "Changed");
      expect(valuesIn(tree)).toEqual(stored.isInScenes ? changed : settings.map(([, spec]) => spec.default));
    });
  }

  if (unavailable) {
    test("it says why it cannot be used, until it is provided", () => {
      const tree = treeOf(show);
      const [key, spec] = Object.entries(live).find(([, each]) => isAdjustable(each));
      expect(() => tree.set(`${prefix}/${key}`, changedValue(spec))).toThrow(unavailable);
      tree.provide(name, {});
      tree.set(`${prefix}/${key}`, changedValue(spec));
      expect(valueIn(tree, `${prefix}/${key}`)).toBe(changedValue(spec));
    });
  } else if (feature.actions) {
    test("each of its actions says what it does", () => {
      expect(Object.keys(actions).filter((key) => !actions[key].run)).toEqual([]);
    });
  }
});
