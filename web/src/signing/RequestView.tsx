import { lazy, Suspense } from "react";
import { TechnicalDetails } from "../document/TechnicalDetails";
import { EraseMyData } from "../guest/SelfServiceActions";
import { OwnSeal } from "../sealing/OwnSeal";
import { Pending } from "../ui/Pending";
import { Answer } from "./Answer";
import { DocumentPane } from "./DocumentPane";
import { Introduction } from "./Introduction";
import { Outcome } from "./Outcome";
import { Parties } from "./Parties";
import { isSelfService, type SigningRequest, stageOf } from "./request";
import { useReading } from "./useReading";

const GuestAnswer = lazy(() => import("../guest/GuestAnswer"));
const TwoPhaseAnswer = lazy(() => import("./two-phase/TwoPhaseAnswer"));

export function RequestView({ request }: { request: SigningRequest }) {
  const stage = stageOf(request);
  const reading = useReading(request);
  const Ask = request.signer.method === "EMAIL" ? GuestAnswer : request.document.twoPhase ? TwoPhaseAnswer : Answer;
  return (
    <div className="signing">
      <Introduction request={request} stage={stage} />
      <aside>
        {stage === "open" ? (
          <Suspense fallback={<Pending />}>
            <Ask request={request} readHash={reading.matching?.hash} />
          </Suspense>
        ) : (
          <Outcome request={request} stage={stage} />
        )}
        {stage === "signed" && !request.document.file && <OwnSeal request={request} reading={reading} />}
        <section className="card stack parties">
          <Parties request={request} />
          <TechnicalDetails document={request.document} wallet={request.signer.walletAddress} />
          {isSelfService(request.path) && <EraseMyData request={request} />}
        </section>
      </aside>
      {request.document.status !== "DRAFT" && <DocumentPane document={request.document} reading={reading} />}
    </div>
  );
}
