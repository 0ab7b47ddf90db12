// Views are plain functions of the state. They are called here, at every frame, and React sees only what they come to:
// the few primitives in ink.tsx, whose props are plain data and so can be a key for the cache.
import { Fragment, type ReactElement, type ReactNode, cloneElement, isValidElement } from 'react';

type ViewElement<Props = unknown> = ReactElement<Props & { children?: ReactNode }>;

const primitives = new Map<unknown, number>();

/** Marks a component as one that `expand` leaves as it is. Only these can use hooks. */
export function primitive<Props>(component: (props: Props) => ReactNode): (props: Props) => ReactNode {
  primitives.set(component, primitives.size);
  return component;
}

export const isElementOf = <Props>(
  node: ReactNode,
  component: (props: Props) => ReactNode,
): node is ViewElement<Props> => isValidElement(node) && node.type === component;

/** A flat list of primitives and text. A primitive's own children are not expanded. */
export function expand(node: ReactNode, list: (ViewElement | string)[] = []): (ViewElement | string)[] {
  if (Array.isArray(node)) for (const child of node as ReactNode[]) expand(child, list);
  else if (typeof node === 'string' || typeof node === 'number') list.push(String(node));
  else if (isValidElement<{ children?: ReactNode }>(node)) {
    const { type, props } = node;
    if (primitives.has(type)) list.push(node);
    else if (type === Fragment) expand(props.children, list);
    else if (typeof type === 'function') expand((type as (props: object) => ReactNode)(props), list);
    else throw new Error("A view is made of the components in components.tsx, and not of Ink's own");
  }
  return list;
}

/** The elements of a view that has no place for loose text. */
export const elementsOf = (node: ReactNode): ViewElement[] =>
  expand(node).filter((each): each is ViewElement => {
    if (typeof each === 'string' && each) throw new Error(`The text "${each}" must be inside a <Line>`);
    return each !== '';
  });

/** Expands a view all the way down. */
export const expandAll = (node: ReactNode): ViewElement[] =>
  elementsOf(node).map((element) =>
    element.props.children ? cloneElement(element, undefined, ...expandAll(element.props.children)) : element,
  );

/** Equal for expanded views that look the same. */
export function keyOf(node: ReactNode): string {
  if (Array.isArray(node)) return `[${(node as ReactNode[]).map(keyOf).join()}]`;
  if (!isValidElement<{ children?: ReactNode }>(node)) return '';
  const { children, ...props } = node.props;
  return `${primitives.get(node.type) ?? ''}${JSON.stringify(props)}${keyOf(children)}`;
}
