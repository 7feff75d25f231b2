//! The words for what is wrong with a field or a signature.

use rubrica_domain::{Locale, SignatureProblem};
use rubrica_evidence::Invalid;

pub fn field_message(problem: Invalid, locale: Locale) -> &'static str {
    let (portuguese, english) = match problem {
        Invalid::EventType => ("Não é um tipo de evento", "Is not a type of event"),
        Invalid::NoEvents => ("Escolha ao menos um tipo de evento", "Choose at least one type of event"),
        Invalid::WebhookUrl => (
            "Deve ser um endereço https:// de até 2.000 caracteres, sem usuário nem senha",
            "Must be an https:// address of up to 2,000 characters, without a user or password",
        ),
        Invalid::TargetNotAllowed => (
            "Deve ser um servidor público, por HTTPS (ou, na pilha local, desta máquina)",
            "Must be a public server, over HTTPS (or, on the local stack, one on this machine)",
        ),
        Invalid::Required => ("É obrigatório", "Is required"),
        Invalid::UnknownField => ("Não é um campo desta rota", "Is not a field of this route"),
        Invalid::NotText => ("Deve ser um texto", "Must be a string"),
        Invalid::NotObject => ("Deve ser um objeto", "Must be an object"),
        Invalid::NotList => ("Deve ser uma lista", "Must be an array"),
        Invalid::NotBoolean => ("Deve ser true ou false", "Must be true or false"),
        Invalid::NotInteger => ("Deve ser um inteiro não negativo", "Must be a whole number, not negative"),
        Invalid::NotJson => ("Deve ser JSON válido, em UTF-8", "Must be valid JSON, in UTF-8"),
        Invalid::Uuid => ("Deve ser um UUID", "Must be a UUID"),
        Invalid::Hash => ("Deve ser um SHA-256 de 64 dígitos hexadecimais", "Must be a SHA-256 of 64 hex digits"),
        Invalid::Hex => ("Deve ser hexadecimal, em bytes inteiros", "Must be hex, in whole bytes"),
        Invalid::Address => {
            ("Deve ser um endereço de 40 dígitos hexadecimais, não nulo", "Must be a non-zero address of 40 hex digits")
        }
        Invalid::AddressChecksum => {
            ("O checksum não confere; há um erro de digitação", "The checksum is wrong; it has a typo")
        }
        Invalid::Time => ("Deve ser como 2026-01-20T14:30:00Z", "Must be a time like 2026-01-20T14:30:00Z"),
        Invalid::TimeInPast => ("Deve estar no futuro", "Must be in the future"),
        Invalid::SignerRole => (
            "Deve ser SHAREHOLDER, DIRECTOR, EMPLOYEE, WITNESS ou SIGNER",
            "Must be SHAREHOLDER, DIRECTOR, EMPLOYEE, WITNESS or SIGNER",
        ),
        Invalid::MemberRole => (
            "Deve ser ADMIN, LEGAL, FINANCE, INVESTOR ou EMPLOYEE",
            "Must be ADMIN, LEGAL, FINANCE, INVESTOR or EMPLOYEE",
        ),
        Invalid::Status => ("Não é um status de documento", "Is not a document status"),
        Invalid::Kind => ("Não é um tipo conhecido", "Is not a known kind"),
        Invalid::Locale => ("Deve ser pt-BR ou en", "Must be pt-BR or en"),
        Invalid::Email => ("Deve ser um único endereço de e-mail", "Must be one mail address"),
        Invalid::EmailNotAscii => ("A parte antes do @ não pode ter acentos", "The part before @ must be ASCII"),
        Invalid::Blank => ("Não pode ficar em branco", "Must not be blank"),
        Invalid::ControlCharacter => ("Não pode ter caracteres de controle", "Must not hold control characters"),
        Invalid::Over200Characters => ("Pode ter até 200 caracteres", "May have up to 200 characters"),
        Invalid::Over300Characters => ("Pode ter até 300 caracteres", "May have up to 300 characters"),
        Invalid::Over500Characters => ("Pode ter até 500 caracteres", "May have up to 500 characters"),
        Invalid::SignatureTooLong => ("Pode ter até 16 KiB", "May be up to 16 KiB"),
        Invalid::NoSigners => ("Deve ter ao menos um signatário", "Must have at least one signer"),
        Invalid::Over25Signers => (
            "Até 25 signatários por chamada; use more:true para continuar a lista",
            "Up to 25 signers a call; use more:true to go on with the list",
        ),
        Invalid::Over1000Signers => ("Até 1.000 signatários por documento", "Up to 1,000 signers a document"),
        Invalid::EmptyFile => ("O arquivo não pode ser vazio", "The file must not be empty"),
        Invalid::NothingToChange => {
            ("Informe title, locale, documentHash ou file", "Give title, locale, documentHash or file")
        }
        Invalid::PageLimit => ("Deve ser um número de 1 a 100", "Must be a number from 1 to 100"),
        Invalid::Cursor => ("Deve ser um nextCursor desta lista", "Must be a nextCursor of this list"),
        Invalid::IdempotencyKey => ("Deve ter de 1 a 255 caracteres ASCII", "Must be 1 to 255 ASCII characters"),
        Invalid::ExportFormat => ("Deve ser csv ou json", "Must be csv or json"),
        Invalid::Method => ("Deve ser WALLET ou EMAIL", "Must be WALLET or EMAIL"),
        Invalid::NotForThisMethod => {
            ("Não se aplica a este método de assinatura", "Does not apply to this method of signing")
        }
        Invalid::Order => ("A ordem deve ser um número de 1 a 100", "The order must be a number from 1 to 100"),
        Invalid::OrderPassed => ("A vez desse grupo já passou", "That group's turn has passed"),
        Invalid::Base64 => ("Deve estar em base64url", "Must be base64url"),
        Invalid::PublicKey => ("Deve ser uma chave pública P-256 em JWK", "Must be a P-256 public key as a JWK"),
        Invalid::PrivateKey => (
            "É uma chave privada; descarte-a e envie só a parte pública",
            "Is a private key; discard it, and send a public one",
        ),
        Invalid::SixDigits => ("Deve ter seis dígitos", "Must be six digits"),
        Invalid::ConsentNotAccepted => {
            ("É preciso aceitar o termo para assinar", "The consent text has to be accepted")
        }
        Invalid::Identity => ("Deve ser EMAIL_CODE ou PASSKEY", "Must be EMAIL_CODE or PASSKEY"),
        Invalid::Credential => ("Deve ser a resposta do navegador, em JSON", "Must be the browser's response, as JSON"),
        Invalid::ReaderStatus => ("Deve ser PENDING ou ACKNOWLEDGED", "Must be PENDING or ACKNOWLEDGED"),
        Invalid::ReaderCount => ("De 1 a 1.000 leitores por chamada", "From 1 to 1,000 readers a call"),
        Invalid::Over20000Readers => ("Até 20.000 pessoas por rodada", "Up to 20,000 people a round"),
        Invalid::ListKind => ("Deve ser signers ou readers", "Must be signers or readers"),
        Invalid::NotForRounds => ("Não se aplica a confirmações de leitura", "Does not apply to acknowledgements"),
        Invalid::Service => ("Deve ser x.com", "Must be x.com"),
        Invalid::Positive => {
            ("Deve ser um inteiro positivo, menor que 2^53", "Must be a positive whole number, below 2^53")
        }
        Invalid::JsonText => ("Deve ser um texto com JSON", "Must be a string that holds JSON"),
        Invalid::NoSubject => ("Informe subject ou attestationDetails", "Give subject or attestationDetails"),
        Invalid::Over2000Characters => ("Pode ter até 2.000 caracteres", "May have up to 2,000 characters"),
        Invalid::NotCsv => (
            "Não é um arquivo CSV, ou sua codificação é desconhecida; na planilha, use Salvar como CSV UTF-8",
            "Is not a CSV file, or is in an unknown encoding; in the spreadsheet, save as CSV UTF-8",
        ),
        Invalid::NoHeader => {
            ("Falta a linha de cabeçalho, com uma coluna E-mail", "Lacks a header row with an Email column")
        }
        Invalid::NoRows => ("Não há ninguém abaixo do cabeçalho", "Has nobody below its header"),
        Invalid::Over10000Rows => ("Até 10.000 linhas por arquivo", "Up to 10,000 rows a file"),
        Invalid::UnclosedQuote => {
            ("Aspas abertas engolem as linhas seguintes", "An open quote swallows the rows that follow")
        }
        Invalid::ExtraCells => ("Tem mais células que o cabeçalho", "Has more cells than the header"),
        Invalid::RepeatedColumn => ("Duas colunas têm o mesmo cabeçalho", "Two columns have the same header"),
        Invalid::RepeatedRow => {
            ("Uma linha anterior diz outra coisa desta pessoa", "An earlier row says otherwise of this person")
        }
        Invalid::NotMember => (
            "Não é de um membro; importe-o antes como membro",
            "Is not a member's; import the person as a member first",
        ),
        Invalid::SeveralMembers => ("Mais de um membro tem este e-mail", "Several members have this address"),
        Invalid::WalletTaken => ("É a carteira de outro signatário", "Is another signer's wallet"),
        Invalid::SubjectTaken => ("É de outro membro", "Is another member's"),
        Invalid::AdminCount => {
            ("A empresa precisa ter de 1 a 100 membros ADMIN", "The company must have from 1 to 100 ADMIN members")
        }
    };
    locale.pick(portuguese, english)
}

/// `Invalid::NotText` gives `errors.val.notText`.
pub fn field_key(problem: Invalid) -> String {
    let name = problem.to_string();
    format!("errors.val.{}{}", name[..1].to_ascii_lowercase(), &name[1..])
}

pub(crate) fn signature_message(problem: SignatureProblem, locale: Locale) -> String {
    let (portuguese, english) = match problem {
        SignatureProblem::WrongDocument => ("A mensagem é de outro documento", "The message is for another document"),
        SignatureProblem::WrongHash => ("A mensagem tem outro hash", "The message has another hash than the document"),
        SignatureProblem::WrongRole => ("A mensagem tem outro papel", "The message has another role than the request"),
        SignatureProblem::TimestampInMilliseconds => (
            "O timestamp deve estar em segundos, não em milissegundos; assine de novo",
            "The timestamp must be in seconds, not milliseconds; sign again",
        ),
        SignatureProblem::TimestampTooOld => (
            "O timestamp é anterior ao pedido; use o de typed-data",
            "The timestamp is from before the request; use the one from typed-data",
        ),
        SignatureProblem::TimestampInFuture => (
            "O timestamp está no futuro; use o de typed-data",
            "The timestamp is in the future; use the one from typed-data",
        ),
        SignatureProblem::WrongChallenge => (
            "O challenge falta ou é outro; use o de typed-data",
            "The challenge is missing or another; use the one from typed-data",
        ),
        SignatureProblem::WrongSigner => ("A mensagem é de outro signatário", "The message is for another signer"),
        SignatureProblem::WrongKey => {
            ("A chave desta sessão não assinou estes dados", "This session's key did not sign this data")
        }
        SignatureProblem::WrongConsent => ("O termo aceito não é um dos nossos", "The consent text is not one of ours"),
        SignatureProblem::WrongAuditHead => (
            "O auditHead não é um evento deste documento desde o pedido; use o de payload",
            "The auditHead is not an event of this document since the request; use the one from payload",
        ),
        SignatureProblem::WrongWallet { expected_wallet, chain_id } => {
            return locale.pick(
                format!("A carteira {expected_wallet} não assinou estes dados na rede {chain_id}"),
                format!("Wallet {expected_wallet} did not sign this data on chain {chain_id}"),
            );
        }
    };
    locale.pick(portuguese, english).to_owned()
}
