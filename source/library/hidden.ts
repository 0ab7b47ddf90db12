// What a cloud service kept out of sight arrives with a tag, and is not meant for other people's eyes.
import type { Photo } from './photo.js';

export const hiddenTags = { apple: 'Hidden', google: 'Locked Folder' };

const tags = Object.values(hiddenTags);

export const wasHidden = (photo: Photo): boolean => photo.tags.some((tag) => tags.includes(tag));

export const hiddenQuery = `tag:${tags.map((tag) => `"${tag}"`).join(',')}`;
