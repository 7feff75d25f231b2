import { useEffect, useState } from "react";
import { type Contents, readContents } from "./contents";

/** A file from the person's device. `contents` never belongs to an earlier pick. */
export function usePickedFile(initial?: File) {
  const [file, pick] = useState(initial);
  const [read, setRead] = useState<{ file: File; contents?: Contents }>();
  useEffect(() => {
    if (!file) return;
    let wanted = true;
    readContents(file).then(
      (contents) => wanted && setRead({ file, contents }),
      () => wanted && setRead({ file }),
    );
    return () => {
      wanted = false;
    };
  }, [file]);
  const settled = read?.file === file ? read : undefined;
  return {
    file,
    pick,
    contents: settled?.contents,
    reading: Boolean(file && !settled),
    unreadable: Boolean(settled && !settled.contents),
  };
}

export type PickedFile = ReturnType<typeof usePickedFile>;
