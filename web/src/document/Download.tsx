import { Button } from "../ui/Button";
import { Failure } from "../ui/Failure";
import { useTask } from "../ui/useTask";

export function save(file: File) {
  // As plain bytes, so that no browser opens the file as a page of this origin.
  const href = URL.createObjectURL(new Blob([file], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function Download({ label, fetchFile }: { label: string; fetchFile(): Promise<File> }) {
  const task = useTask();
  return (
    <>
      <Button icon="download" busy={task.busy} onClick={() => task.run(async () => save(await fetchFile()))}>
        {label}
      </Button>
      <Failure error={task.error} />
    </>
  );
}
