//! Every error code, with its status and its words.

use axum::http::StatusCode;
use rubrica_domain::Locale;

macro_rules! codes {
    ($($variant:ident $name:literal $status:literal $portuguese:literal $english:literal;)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, utoipa::ToSchema)]
        pub enum Code {
            $(#[schema(rename = $name)] $variant),+
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            fn row(self) -> (&'static str, u16, &'static str, &'static str) {
                match self {
                    $(Self::$variant => ($name, $status, $portuguese, $english)),+
                }
            }
        }
    };
}

codes! {
    // Clients match the Portuguese of these four to the letter, missing accents included.
    DocumentNotFound "DOC_NOT_FOUND" 404 "Documento nao encontrado" "Document not found";
    SignatureInvalid "DOC_SIGNATURE_INVALID" 422 "Assinatura digital invalida" "Invalid digital signature";
    AlreadySigned "DOC_ALREADY_SIGNED" 422
        "Documento ja foi assinado por este signatario" "This signer has already signed the document";
    AllSignaturesComplete "DOC_ALL_SIGNATURES_COMPLETE" 422
        "Documento ja possui todas as assinaturas" "The document already has all its signatures";

    InvalidInput "VAL_INVALID_INPUT" 400 "Dados de entrada inválidos" "The input is invalid";
    BodyTooLarge "VAL_BODY_TOO_LARGE" 413
        "O corpo da requisição passa de 256 KiB" "The request's body is larger than 256 KiB";
    IdempotencyConflict "VAL_IDEMPOTENCY_CONFLICT" 409
        "Esta Idempotency-Key já foi usada com outro corpo" "This Idempotency-Key was used with another body";

    InvalidToken "AUTH_INVALID_TOKEN" 401
        "A credencial está ausente, é inválida ou foi substituída" "The credential is missing, invalid or replaced";
    TokenExpired "AUTH_TOKEN_EXPIRED" 401 "A credencial expirou" "The credential has expired";
    Forbidden "AUTH_FORBIDDEN" 403 "Esta credencial não permite esta ação" "This credential does not allow this action";

    CompanyNotFound "COMPANY_NOT_FOUND" 404 "Empresa não encontrada" "Company not found";
    MemberNotFound "COMPANY_MEMBER_NOT_FOUND" 404 "Membro não encontrado" "Member not found";
    KeyNotFound "COMPANY_API_KEY_NOT_FOUND" 404 "Chave de API não encontrada" "API key not found";
    WebhookNotFound "COMPANY_WEBHOOK_NOT_FOUND" 404 "Webhook não encontrado" "Webhook not found";
    DeliveryNotFound "COMPANY_DELIVERY_NOT_FOUND" 404 "Entrega não encontrada" "Delivery not found";
    TooManyWebhooks "COMPANY_TOO_MANY_WEBHOOKS" 422
        "Uma empresa pode ter até 10 webhooks" "A company may have up to 10 webhooks";
    WebhookDisabled "COMPANY_WEBHOOK_DISABLED" 422 "O webhook está desativado; ative-o antes" "The webhook is off; turn it on first";
    MemberDuplicate "COMPANY_MEMBER_DUPLICATE" 409
        "Outro membro da empresa já tem este subject" "Another member of the company has this subject";
    LastAdmin "COMPANY_LAST_ADMIN" 422 "A empresa precisa manter um ADMIN" "The company must keep one ADMIN";
    TooManyAdmins "COMPANY_TOO_MANY_ADMINS" 422
        "Uma empresa pode ter até 100 membros ADMIN" "A company may have up to 100 ADMIN members";

    NotYourSignature "DOC_NOT_YOUR_SIGNATURE" 403
        "Só o próprio signatário pode responder a este pedido" "Only the signer can answer this request";
    SignerNotFound "DOC_SIGNER_NOT_FOUND" 404 "Signatário não encontrado" "Signer not found";
    FileNotFound "DOC_FILE_NOT_FOUND" 404 "Este documento não tem arquivo guardado" "This document has no stored file";
    SignerDuplicate "DOC_SIGNER_DUPLICATE" 409
        "A pessoa já assina neste papel, ou a carteira é de outro signatário"
        "The person already signs in this role, or the wallet is another signer's";
    AlreadyExists "DOC_ALREADY_EXISTS" 409
        "A empresa já tem um documento com este externalId" "The company has a document with this externalId";
    SignatureExpired "DOC_SIGNATURE_EXPIRED" 422
        "O pedido de assinatura expirou; peça um novo link" "The signature request has expired; ask for a new link";
    NotSignable "DOC_NOT_SIGNABLE" 422
        "O documento foi cancelado, é de outra rede, ou seu arquivo ainda não foi confirmado"
        "The document is cancelled or of another chain, or its file is not confirmed yet";
    HasSignatures "DOC_HAS_SIGNATURES" 422
        "Um documento com assinaturas não pode ser alterado; crie uma nova versão"
        "A document with signatures cannot be changed; create a new version";
    SignerNotMember "DOC_SIGNER_NOT_MEMBER" 422
        "O signatário não é membro da empresa" "The signer is not a member of the company";
    SignerNotPending "DOC_SIGNER_NOT_PENDING" 422
        "Não há pedido aguardando resposta" "There is no request waiting for an answer";
    UploadTooLarge "DOC_UPLOAD_TOO_LARGE" 422
        "O arquivo passa de 50 MiB; assine-o só pelo hash" "The file is larger than 50 MiB; sign it by its hash alone";
    InvalidFileType "DOC_INVALID_FILE_TYPE" 422
        "O arquivo deve ser PDF, PNG ou JPEG, conforme seu contentType; assine outros só pelo hash"
        "The file must be a PDF, PNG or JPEG, as its contentType says; sign others by their hash alone";
    UploadMissing "DOC_UPLOAD_MISSING" 422 "O arquivo ainda não foi enviado" "The file has not been uploaded";
    HashMismatch "DOC_HASH_MISMATCH" 422
        "O arquivo enviado não tem o hash e o tamanho informados" "The uploaded file lacks the stated hash and size";
    RecordsDamaged "DOC_RECORDS_DAMAGED" 422
        "A trilha de auditoria deste documento está danificada" "This document's audit trail is damaged";

    WrongKind "DOC_WRONG_KIND" 422
        "Esta ação é de outro tipo de documento" "This action is for another kind of document";
    WrongMethod "DOC_WRONG_METHOD" 422
        "Este signatário assina por outro método" "This signer signs by another method";
    NotYourTurn "DOC_NOT_YOUR_TURN" 422
        "Outros signatários precisam assinar antes" "Other signers have to sign first";
    NotSigned "DOC_NOT_SIGNED" 422 "Isto só é possível depois de assinar" "This is possible only after signing";
    AlreadyAcknowledged "DOC_ALREADY_ACKNOWLEDGED" 409
        "Você já confirmou a leitura deste documento" "You have already acknowledged this document";
    AcknowledgementNotFound "DOC_ACKNOWLEDGEMENT_NOT_FOUND" 404
        "Você não confirmou a leitura deste documento" "You have not acknowledged this document";
    RoundClosed "DOC_ROUND_CLOSED" 422 "A rodada de confirmações foi encerrada" "The round of acknowledgements is closed";
    RoundEmpty "DOC_ROUND_EMPTY" 422
        "Ninguém confirmou a leitura; cancele o documento" "Nobody has acknowledged; cancel the document instead";
    TextChanged "DOC_TEXT_CHANGED" 409
        "O documento foi trocado; leia-o de novo" "The document was replaced; read it again";

    NotComplete "DOC_NOT_COMPLETE" 422
        "O documento ainda não foi concluído e registrado" "The document is not yet complete and anchored";
    SealPending "DOC_SEAL_PENDING" 409
        "A cópia selada está sendo feita; tente em instantes" "The sealed copy is being made; try again shortly";
    HasFile "DOC_HAS_FILE" 422
        "Um arquivo guardado é selado pelo serviço, na conclusão" "A stored file is sealed by the service, at completion";
    AlreadySealed "DOC_ALREADY_SEALED" 409
        "Este signatário já selou outro arquivo" "This signer has already sealed another file";
    AlreadyFinalized "DOC_ALREADY_FINALIZED" 409
        "Este signatário já registrou seu arquivo final" "This signer has already recorded their final file";
    ProofNotFound "DOC_PROOF_NOT_FOUND" 404
        "Não há prova do OpenTimestamps" "There is no OpenTimestamps proof";
    TimeStampUnavailable "SYS_TIME_STAMP_UNAVAILABLE" 502
        "A autoridade de carimbo do tempo falhou, e nada foi gravado; tente de novo"
        "The time-stamp authority failed, and nothing was stored; try again";

    WalletStolen "DOC_WALLET_STOLEN" 422
        "Esta carteira foi registrada como roubada; use outra" "This wallet was reported stolen; use another";
    NotTwoPhase "DOC_NOT_TWO_PHASE" 422
        "Este documento é assinado em uma só fase" "This document is signed in one phase";
    IntentRequired "DOC_INTENT_REQUIRED" 422
        "Assine primeiro a intenção; a anterior, se houve, foi interrompida ou expirou"
        "Sign the intent first; the earlier one, if any, was stopped or has lapsed";
    IntentPending "DOC_INTENT_PENDING" 409
        "Já há uma intenção aguardando confirmação" "An intent is already waiting to be confirmed";
    WindowNotOpen "DOC_WINDOW_NOT_OPEN" 422 "Ainda é cedo para confirmar" "It is too early to confirm";
    ReportRefused "WALLET_REPORT_REFUSED" 422
        "O registro de carteiras roubadas recusaria este passo" "The stolen-wallet registry would refuse this step";
    NoProfile "PROFILE_NOT_FOUND" 403
        "Crie antes um perfil com uma de suas carteiras" "Create a profile with one of your wallets first";
    NotLinked "PROFILE_ACCOUNT_NOT_LINKED" 403
        "Esta conta ou carteira não está vinculada ao seu login" "That account or wallet is not linked to your sign-in";
    AlreadyConnected "PROFILE_ALREADY_CONNECTED" 400
        "Esta conta ou carteira já está em um perfil" "That account or wallet is already on a profile";

    SessionInvalid "AUTH_SESSION_INVALID" 401
        "A chamada não traz uma assinatura válida da chave deste navegador"
        "The call lacks a valid signature by this browser's key";
    CodeWrong "AUTH_CODE_WRONG" 422 "O código não confere" "The code is wrong";
    CodeExpired "AUTH_CODE_EXPIRED" 422 "Não há código válido; peça outro" "There is no valid code; ask for another";
    CodeLocked "AUTH_CODE_LOCKED" 422
        "O código foi errado cinco vezes; peça outro" "The code was mistyped five times; ask for another";
    IdentityRequired "AUTH_IDENTITY_REQUIRED" 422
        "Confirme sua identidade com um novo código ou com uma chave de acesso"
        "Prove who you are with a new code or with a passkey";
    IdentityAmbiguous "AUTH_IDENTITY_AMBIGUOUS" 422
        "Use o código ou a chave de acesso, não os dois" "Use the code or the passkey, not both";
    PasskeyRefused "AUTH_PASSKEY_REFUSED" 422
        "A chave de acesso não foi aceita; use um código" "The passkey was not accepted; use a code";
    TurnstileFailed "AUTH_TURNSTILE_FAILED" 403
        "A verificação contra robôs está ausente ou falhou; tente de novo"
        "The check against bots is missing or failed; try again";
    EnvelopeNotFound "ENVELOPE_NOT_FOUND" 404 "O envelope não existe ou expirou" "The envelope does not exist, or has expired";
    EnvelopeTaken "ENVELOPE_TAKEN" 409 "Outro navegador já assumiu este envelope" "Another browser has taken this envelope over";
    FileTooLarge "VAL_FILE_TOO_LARGE" 413 "A planilha passa de 2 MiB; divida-a" "The sheet is larger than 2 MiB; split it";

    Disabled "SYS_FEATURE_DISABLED" 404
        "Este recurso não está ativado nesta instalação" "This feature is not turned on in this deployment";
    RouteNotFound "SYS_ROUTE_NOT_FOUND" 404 "Rota não encontrada" "No such route";
    MethodNotAllowed "SYS_METHOD_NOT_ALLOWED" 405 "A rota não aceita este método" "The route does not take this method";
    RateLimited "SYS_RATE_LIMITED" 429 "Muitas requisições; tente em instantes" "Too many requests; try again shortly";
    Internal "SYS_INTERNAL_ERROR" 500 "Erro interno" "Internal error";
    RpcUnavailable "CHAIN_RPC_UNAVAILABLE" 502
        "Não foi possível consultar a rede; tente de novo" "The chain could not be reached; try again";
    Unavailable "SYS_UNAVAILABLE" 503 "Serviço indisponível; tente de novo" "The service is unavailable; try again";
}

impl Code {
    pub fn as_str(self) -> &'static str {
        self.row().0
    }

    pub fn status(self) -> StatusCode {
        StatusCode::from_u16(self.row().1).expect("the table holds real statuses")
    }

    pub fn message(self, locale: Locale) -> &'static str {
        locale.pick(self.row().2, self.row().3)
    }

    /// `DOC_SIGNER_NOT_FOUND` gives `errors.doc.signerNotFound`.
    pub fn message_key(self) -> String {
        let name = self.as_str().to_ascii_lowercase();
        let word = |(index, word): (usize, &str)| match index {
            0 => format!("errors.{word}."),
            1 => word.to_owned(),
            _ => word[..1].to_ascii_uppercase() + &word[1..],
        };
        name.split('_').enumerate().map(word).collect()
    }
}

impl serde::Serialize for Code {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}
