// docs/keys.md, made from the key table.
import type { Action } from '../../core/feature.js';
import { keyLabel } from '../../core/keys/keymap.js';

const introduction = `# Keys

In the browser, \`?\` shows these keys and \`:\` finds any action by its name or description.

An action works on the selection or, without one, on what is under the cursor. In the tree that is a whole album, so a change there asks first. Rename and edit always take what is under the cursor.

| Always | Does |
| --- | --- |
| \`ctrl-c\` | Stops the job under way; without one, quits |
| \`ctrl-z\` | Goes to the shell until \`fg\` |
| Click | Goes to an album or photo; a second click opens it. In the viewer, goes to the neighbour on that side |
| Wheel | Scrolls the pane under the pointer |

Where text is typed, \`ctrl-a\`, \`ctrl-e\`, \`ctrl-u\`, \`ctrl-k\` and \`ctrl-w\` work as in a shell, and \`tab\` completes a path.
`;

const rebinding = `## Your own keys

The \`keys\` setting gives actions their keys, in place of those above. A key that you take is removed from the action that had it. Keys pressed one after another have a space between them.

\`\`\`sh
tintype config keys '{"rotate-right": ["R", "ctrl-right"], "history": ["g h"], "delete": []}'
\`\`\`
`;

function section(group: string, actions: readonly Action[]): string {
  const rows = actions.map(
    ({ keys, name, help }) =>
      `| ${keys.map((each) => `\`${keyLabel(each)}\``).join(' ')} | \`${name}\` | ${help} |\n`,
  );
  return `## ${group}\n\n| Keys | Action | Does |\n| --- | --- | --- |\n${rows.join('')}`;
}

export function keyReference(actions: readonly Action[]): string {
  const groups = [...new Set(actions.map(({ group }) => group))];
  const sections = groups.map((name) =>
    section(
      name,
      actions.filter(({ group }) => group === name),
    ),
  );
  return [introduction, ...sections, rebinding].join('\n');
}
