const GENERATED =
  /(?:[.-]lock(?:\.(?:json|ya?ml|hcl))?|\.lockfile|\.locked|npm-shrinkwrap\.json|Package\.resolved|go\.(?:work\.)?sum|(?:sha\d*|md5|check)sums?(?:\.txt)?|\.(?:sha\d+|md5))$/i;

/** Lock files and checksum lists: their lines depend on each other, so only whole untouched runs of lines may merge. */
export const isLockFile = (path: string): boolean => GENERATED.test(path);
