AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: Rubrica, which collects signatures on documents and anchors them on Base

# The whole production stack; infra/cdk deploys this same file. docs/deploy.md has the steps.
# CloudFormation itself takes no YAML aliases: `sam deploy` and the CDK construct expand them.

Parameters:
  Architecture:
    Description: The processor that the functions are built for.
    Type: String
    Default: x86_64
    AllowedValues: [x86_64, arm64]

  ChainId:
    Description: 84532 for Base Sepolia, 8453 for Base.
    Type: Number
    Default: 84532
  RpcUrls:
    Description: JSON-RPC endpoints of that chain, separated by commas.
    Type: String
    NoEcho: true
    MinLength: 1
  RegistryAddress:
    Description: What `rubrica admin deploy-registry` printed. While it is empty, the service is off.
    Type: String
    Default: ""
    AllowedPattern: ^(0x[0-9a-fA-F]{40})?$
  Lanes:
    Description: How many sending keys the stack makes. Each sends its own sequence of transactions.
    Type: Number
    Default: 1
    AllowedValues: [1, 2, 3, 4]

  PrivyAppId:
    Description: The Privy app whose tokens are accepted. Give this or JwtIssuer.
    Type: String
    Default: ""
    AllowedPattern: ^[A-Za-z0-9_-]*$
  JwtIssuer:
    Description: The `iss` of an OIDC provider whose tokens are accepted in place of Privy's.
    Type: String
    Default: ""
  JwtAudience:
    Description: The `aud` of that provider's tokens.
    Type: String
    Default: ""
  JwksUrl:
    Description: Where that provider publishes its keys.
    Type: String
    Default: ""
  JwtPublicKey:
    Description: The provider's public key, as the base64 of its PEM form on one line. No keys are then fetched.
    Type: String
    Default: ""
  OidcIssuer:
    Description: An OIDC issuer that the pages offer to sign in with, exactly as its tokens' `iss` has it.
    Type: String
    Default: ""
    AllowedPattern: ^(https?://\S+)?$
  OidcClientId:
    Description: The pages' public client at that issuer.
    Type: String
    Default: ""
  Operators:
    Description: The token subjects that may create companies, separated by commas.
    Type: String
    Default: ""

  MailFrom:
    Description: The sender of all mail. SES must have verified it, or its domain, in this region.
    Type: String
    AllowedPattern: ^[^@\s<>]+@[^@\s<>]+$
  MailConcurrency:
    Description: How many notify invocations run at once, each with up to 8 mails under way.
    Type: Number
    Default: 2
    AllowedValues: [2, 5, 10, 25]
  WebUrl:
    Description: The origin that mails link to, such as https://sign.example.com. Empty is the stack's CloudFront.
    Type: String
    Default: ""
    AllowedPattern: ^(https?://[a-z0-9.:-]+)?$
  WebCertificateArn:
    Description: An ACM certificate in us-east-1, with which the stack's CloudFront serves WebUrl's host.
    Type: String
    Default: ""

  SelfService:
    Description: Whether anyone may sign a file of their own, without a company.
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
  TurnstileSiteKey:
    Description: The site key of a Cloudflare Turnstile widget, which then guards self-service.
    Type: String
    Default: ""
  TurnstileSecretArn:
    Description: A secret whose text is that widget's secret key.
    Type: String
    Default: ""
    AllowedPattern: ^(arn:\S+)?$

  TsaUrl:
    Description: An RFC 3161 time-stamp authority. With one, no seal is made without its stamp.
    Type: String
    Default: ""
    AllowedPattern: ^(https?://\S+)?$
  OtsCalendars:
    Description: OpenTimestamps calendars, as URLs separated by commas.
    Type: String
    Default: ""
    AllowedPattern: ^(https?://[^,\s]+(,\s*https?://[^,\s]+)*)?$
  SelfServicePlatformSeal:
    Description: Whether self-service signers may have a seal in the service's name.
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]

  # `pending` makes, or keeps, the contract's key while the feature is off. The profile contract is deployed with it.
  StolenWalletsAddress:
    Description: What `rubrica admin deploy-stolen-wallets` printed, or `pending`. Either makes the relay key.
    Type: String
    Default: ""
    AllowedPattern: ^(0x[0-9a-fA-F]{40}|pending)?$
  RelayDailyLimit:
    Description: Transactions a day that the relay key pays for; empty is 300, and 0 turns the relay off.
    Type: String
    Default: ""
    AllowedPattern: ^\d*$
  ProfilesAddress:
    Description: What `rubrica admin deploy-profiles` printed, or `pending`. Either makes the authoriser key.
    Type: String
    Default: ""
    AllowedPattern: ^(0x[0-9a-fA-F]{40}|pending)?$
  Slashers:
    Description: The token subjects that may record disputes besides the operators, separated by commas.
    Type: String
    Default: ""

  # Empty leaves each of these six to the functions' own default, which docs/settings.md gives.
  ServiceName:
    Description: The name in mails and in the EIP-712 domain of new documents.
    Type: String
    Default: ""
  ReminderDays:
    Description: Days between reminders; 0 sends none.
    Type: String
    Default: ""
    AllowedPattern: ^\d*$
  SignRateLimit:
    Description: Calls a minute that one signer may make to a signing route; 0 is no limit.
    Type: String
    Default: ""
    AllowedPattern: ^\d*$
  PublicRateLimit:
    Description: Calls a minute that one address may make to the public routes; 0 is no limit.
    Type: String
    Default: ""
    AllowedPattern: ^\d*$
  MaxFeeGwei:
    Description: The most that an anchor may offer for a unit of gas.
    Type: String
    Default: ""
    AllowedPattern: ^(\d+(\.\d+)?)?$
  ReplaceAfterSeconds:
    Description: How long a transaction waits before it is outbid.
    Type: String
    Default: ""
    AllowedPattern: ^\d*$

  ApiRateLimit:
    Description: Requests a second that the gateway lets through to each route.
    Type: Number
    Default: 200
    MinValue: 1
  ApiBurstLimit:
    Description: Requests at once that the gateway lets through to each route.
    Type: Number
    Default: 400
    MinValue: 1
  LogRetentionDays:
    Description: How long logs are kept.
    Type: Number
    Default: 30
    AllowedValues: [1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731, 1096, 1827, 3653]
  AlarmEmail:
    Description: A mail address to subscribe to the alarms.
    Type: String
    Default: ""
  LowBalanceEth:
    Description: The balance of a sending key below which an alarm sounds.
    Type: Number
    Default: 0.001
    MinValue: 0

  # For the rotations and the restore in docs/operations.md.
  SendingKeyArns:
    Description: ECC_SECG_P256K1 keys to send with in place of the stack's, as key ARNs separated by commas.
    Type: String
    Default: ""
    AllowedPattern: ^(arn:[^,\s]+:key/[^,\s]+(,arn:[^,\s]+:key/[^,\s]+)*)?$
  ReceiptKeyArn:
    Description: An ECC_NIST_EDWARDS25519 key to sign receipts with in place of the stack's, as a key ARN.
    Type: String
    Default: ""
    AllowedPattern: ^(arn:[^,\s]+:key/[^,\s]+)?$
  CaKeyArn:
    Description: An ECC_NIST_P256 key for the certificate authority in place of the stack's, as a key ARN.
    Type: String
    Default: ""
    AllowedPattern: ^(arn:[^,\s]+:key/[^,\s]+)?$
  RelayKeyArn:
    Description: An ECC_SECG_P256K1 key to relay reports of theft with in place of the stack's, as a key ARN.
    Type: String
    Default: ""
    AllowedPattern: ^(arn:[^,\s]+:key/[^,\s]+)?$
  AuthoriserKeyArn:
    Description: An ECC_SECG_P256K1 key to authorise profile records with in place of the stack's, as a key ARN.
    Type: String
    Default: ""
    AllowedPattern: ^(arn:[^,\s]+:key/[^,\s]+)?$
  LinkKeysSecretArn:
    Description: A secret whose text is the id:secret pairs to sign links with in place of the stack's.
    Type: String
    Default: ""
  RestoredStreamArn:
    Description: The table's new stream, after the table was restored under its own name.
    Type: String
    Default: ""

Rules:
  SomeoneIssuesTokens:
    Assertions:
      - Assert: !Or [!Not [!Equals [!Ref PrivyAppId, ""]], !Not [!Equals [!Ref JwtIssuer, ""]]]
        AssertDescription: Give PrivyAppId or JwtIssuer.
  CertificateHasAHost:
    Assertions:
      - Assert: !Or [!Equals [!Ref WebCertificateArn, ""], !Not [!Equals [!Ref WebUrl, ""]]]
        AssertDescription: WebCertificateArn needs WebUrl.
  OidcIsWhole:
    Assertions:
      - Assert: !Or
          - !And [!Equals [!Ref OidcIssuer, ""], !Equals [!Ref OidcClientId, ""]]
          - !And [!Not [!Equals [!Ref OidcIssuer, ""]], !Not [!Equals [!Ref OidcClientId, ""]]]
        AssertDescription: Give both OidcIssuer and OidcClientId, or neither.
  TurnstileIsWhole:
    Assertions:
      - Assert: !Or
          - !And [!Equals [!Ref TurnstileSiteKey, ""], !Equals [!Ref TurnstileSecretArn, ""]]
          - !And [!Not [!Equals [!Ref TurnstileSiteKey, ""]], !Not [!Equals [!Ref TurnstileSecretArn, ""]]]
        AssertDescription: Give both TurnstileSiteKey and TurnstileSecretArn, or neither.

Mappings:
  # A parameter arrives as text, which the emulator's queue poller cannot compare.
  Integers:
    Of: { "2": 2, "5": 5, "10": 10, "25": 25 }

Conditions:
  Live: !Not [!Equals [!Ref RegistryAddress, ""]]
  HasLane2: !Not [!Equals [!Ref Lanes, "1"]]
  HasLane3: !Or [!Equals [!Ref Lanes, "3"], !Equals [!Ref Lanes, "4"]]
  HasLane4: !Equals [!Ref Lanes, "4"]
  HasWebUrl: !Not [!Equals [!Ref WebUrl, ""]]
  HasWebCertificate: !Not [!Equals [!Ref WebCertificateArn, ""]]
  HasAlarmEmail: !Not [!Equals [!Ref AlarmEmail, ""]]
  HasSendingKeyArns: !Not [!Equals [!Ref SendingKeyArns, ""]]
  HasReceiptKeyArn: !Not [!Equals [!Ref ReceiptKeyArn, ""]]
  HasLinkKeysSecret: !Not [!Equals [!Ref LinkKeysSecretArn, ""]]
  HasRestoredStream: !Not [!Equals [!Ref RestoredStreamArn, ""]]
  HasTurnstile: !Not [!Equals [!Ref TurnstileSecretArn, ""]]
  HasCaKeyArn: !Not [!Equals [!Ref CaKeyArn, ""]]
  HasRelayKey: !Not [!Equals [!Ref StolenWalletsAddress, ""]]
  HasRelayKeyArn: !Not [!Equals [!Ref RelayKeyArn, ""]]
  RelayIsOff: !Equals [!Ref RelayDailyLimit, "0"]
  StolenWalletsPending: !Equals [!Ref StolenWalletsAddress, pending]
  HasAuthoriserKey: !Not [!Equals [!Ref ProfilesAddress, ""]]
  HasAuthoriserKeyArn: !Not [!Equals [!Ref AuthoriserKeyArn, ""]]
  ProfilesPending: !Equals [!Ref ProfilesAddress, pending]

Globals:
  Function:
    Runtime: provided.al2023
    Handler: bootstrap
    Architectures: [!Ref Architecture]
    MemorySize: 512
    # Just inside the gateway's 30 seconds.
    Timeout: 29
    # The functions write JSON themselves, so Lambda's format stays text.
    LoggingConfig: { LogGroup: !Ref FunctionLogs }
    # Lambda takes 4 KB of these, so a setting that few functions use is given to those alone.
    Environment:
      Variables:
        RUBRICA_TABLE: !Ref Table
        RUBRICA_BUCKET: !Ref Bucket
        RUBRICA_ANCHOR_QUEUE_URL: !Ref AnchorQueue
        RUBRICA_NOTIFY_QUEUE_URL: !Ref NotifyQueue
        RUBRICA_SEAL_QUEUE_URL: !Ref SealQueue
        RUBRICA_WEBHOOK_QUEUE_URL: !Ref WebhookQueue
        RUBRICA_CHAIN_ID: !Ref ChainId
        RUBRICA_RPC_URLS: !Ref RpcUrls
        RUBRICA_REGISTRY: !Ref RegistryAddress
        RUBRICA_ANCHOR_KEY_IDS: &sending-keys !If
          - HasSendingKeyArns
          - !Ref SendingKeyArns
          - !Join
            - ""
            - - !GetAtt SendingKey1.Arn
              - !If [HasLane2, !Sub ",${SendingKey2.Arn}", ""]
              - !If [HasLane3, !Sub ",${SendingKey3.Arn}", ""]
              - !If [HasLane4, !Sub ",${SendingKey4.Arn}", ""]
        RUBRICA_RECEIPT_KEY_ID: &receipt-key !If [HasReceiptKeyArn, !Ref ReceiptKeyArn, !GetAtt ReceiptKey.Arn]
        RUBRICA_MAX_FEE_GWEI: !Ref MaxFeeGwei
        RUBRICA_REPLACE_AFTER_SECONDS: !Ref ReplaceAfterSeconds
        RUBRICA_PRIVY_APP_ID: !Ref PrivyAppId
        RUBRICA_JWT_ISSUER: !Ref JwtIssuer
        RUBRICA_JWT_AUDIENCE: !Ref JwtAudience
        RUBRICA_JWKS_URL: !Ref JwksUrl
        RUBRICA_JWT_PUBLIC_KEY: !Ref JwtPublicKey
        RUBRICA_OIDC_ISSUER: !Ref OidcIssuer
        RUBRICA_OIDC_CLIENT_ID: !Ref OidcClientId
        RUBRICA_OPERATORS: !Ref Operators
        RUBRICA_LINK_KEYS: !If
          - HasLinkKeysSecret
          - !Sub "{{resolve:secretsmanager:${LinkKeysSecretArn}}}"
          - !Sub "1:{{resolve:secretsmanager:${LinkSecret}}}"
        RUBRICA_MAIL_FROM: !Ref MailFrom
        RUBRICA_MAIL_CONFIGURATION_SET: !Ref MailConfiguration
        RUBRICA_WEB_URL: &web-url !If [HasWebUrl, !Ref WebUrl, !Sub "https://${Pages.DomainName}"]
        RUBRICA_REMINDER_DAYS: !Ref ReminderDays
        RUBRICA_NAME: !Ref ServiceName
        RUBRICA_SIGN_RATE_LIMIT: !Ref SignRateLimit
        RUBRICA_PUBLIC_RATE_LIMIT: !Ref PublicRateLimit
        RUBRICA_CA_KEY_ID: &ca-key !If [HasCaKeyArn, !Ref CaKeyArn, !GetAtt CaKey.Arn]
        RUBRICA_OTS_CALENDARS: !Ref OtsCalendars
        RUBRICA_STOLEN_WALLETS: !If [StolenWalletsPending, "", !Ref StolenWalletsAddress]
        RUBRICA_PROFILES: &profiles !If [ProfilesPending, "", !Ref ProfilesAddress]
        RUBRICA_AUTHORISER_KEY_ID: &authoriser-key-or-none !If
          - HasAuthoriserKey
          - &authoriser-key !If [HasAuthoriserKeyArn, !Ref AuthoriserKeyArn, !GetAtt AuthoriserKey.Arn]
          - ""

Resources:
  # ---- Data and keys, which outlive the stack

  Table:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BillingMode: PAY_PER_REQUEST
      DeletionProtectionEnabled: true
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true }
      TimeToLiveSpecification: { AttributeName: ttl, Enabled: true }
      StreamSpecification: { StreamViewType: NEW_IMAGE }
      AttributeDefinitions:
        - { AttributeName: pk, AttributeType: S }
        - { AttributeName: sk, AttributeType: S }
        - { AttributeName: ownerKey, AttributeType: S }
        - { AttributeName: statusKey, AttributeType: S }
        - { AttributeName: listOrder, AttributeType: S }
        - { AttributeName: dueShard, AttributeType: S }
        - { AttributeName: dueAt, AttributeType: S }
      KeySchema: [{ AttributeName: pk, KeyType: HASH }, { AttributeName: sk, KeyType: RANGE }]
      GlobalSecondaryIndexes:
        - IndexName: byOwner
          KeySchema: [{ AttributeName: ownerKey, KeyType: HASH }, { AttributeName: listOrder, KeyType: RANGE }]
          Projection: { ProjectionType: KEYS_ONLY }
        - IndexName: byStatus
          KeySchema: [{ AttributeName: statusKey, KeyType: HASH }, { AttributeName: listOrder, KeyType: RANGE }]
          Projection: { ProjectionType: KEYS_ONLY }
        - IndexName: due
          KeySchema: [{ AttributeName: dueShard, KeyType: HASH }, { AttributeName: dueAt, KeyType: RANGE }]
          Projection: { ProjectionType: KEYS_ONLY }

  Bucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      PublicAccessBlockConfiguration: &private
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      VersioningConfiguration: { Status: Enabled }
      CorsConfiguration:
        CorsRules:
          - AllowedOrigins: [*web-url]
            AllowedMethods: [GET, PUT]
            AllowedHeaders: [content-type, if-none-match, x-amz-checksum-sha256]
            MaxAge: 3600
      LifecycleConfiguration:
        Rules:
          - Id: exports
            Status: Enabled
            Prefix: exports/
            ExpirationInDays: 1
            NoncurrentVersionExpiration: { NoncurrentDays: 1 }
          # S3 refuses this in a rule that has ExpirationInDays.
          - Id: exports-delete-markers
            Status: Enabled
            Prefix: exports/
            ExpiredObjectDeleteMarker: true

  BucketPolicy:
    Type: AWS::S3::BucketPolicy
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Bucket: !Ref Bucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt Bucket.Arn, !Sub "${Bucket.Arn}/*"]
            Condition: { Bool: { aws:SecureTransport: "false" } }

  SendingKey1:
    Type: AWS::KMS::Key
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: sends anchors in lane 1"
      KeySpec: ECC_SECG_P256K1
      KeyUsage: SIGN_VERIFY

  SendingKey2:
    Type: AWS::KMS::Key
    Condition: HasLane2
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: sends anchors in lane 2"
      KeySpec: ECC_SECG_P256K1
      KeyUsage: SIGN_VERIFY

  SendingKey3:
    Type: AWS::KMS::Key
    Condition: HasLane3
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: sends anchors in lane 3"
      KeySpec: ECC_SECG_P256K1
      KeyUsage: SIGN_VERIFY

  SendingKey4:
    Type: AWS::KMS::Key
    Condition: HasLane4
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: sends anchors in lane 4"
      KeySpec: ECC_SECG_P256K1
      KeyUsage: SIGN_VERIFY

  ReceiptKey:
    Type: AWS::KMS::Key
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: signs receipts and manifests"
      KeySpec: ECC_NIST_EDWARDS25519
      KeyUsage: SIGN_VERIFY

  CaKey:
    Type: AWS::KMS::Key
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: certifies the keys that seal PDFs"
      KeySpec: ECC_NIST_P256
      KeyUsage: SIGN_VERIFY

  RelayKey:
    Type: AWS::KMS::Key
    Condition: HasRelayKey
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: pays for reports of stolen wallets"
      KeySpec: ECC_SECG_P256K1
      KeyUsage: SIGN_VERIFY

  AuthoriserKey:
    Type: AWS::KMS::Key
    Condition: HasAuthoriserKey
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: authorises records in the profile contract"
      KeySpec: ECC_SECG_P256K1
      KeyUsage: SIGN_VERIFY

  # For `rubrica admin` alone: no function is given a right to it.
  OwnerKey:
    Type: AWS::KMS::Key
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: owns the registry"
      KeySpec: ECC_SECG_P256K1
      KeyUsage: SIGN_VERIFY

  LinkSecret:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: !Sub "${AWS::StackName}: signs the links in mails"
      # A comma would split the setting, and the emulator does not know ExcludePunctuation.
      GenerateSecretString: { PasswordLength: 64, ExcludePunctuation: true, ExcludeCharacters: "," }

  # ---- Functions. IAM knows a transaction by its parts, so PutItem and DeleteItem cover TransactWriteItems.

  RequestSignersFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: request-signers } }
    Properties:
      CodeUri: functions
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem]
              Resource: !GetAtt Table.Arn

  SignFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: sign } }
    Properties:
      CodeUri: functions
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem]
              Resource: !GetAtt Table.Arn
            - &count-calls
              Effect: Allow
              Action: dynamodb:UpdateItem
              Resource: !GetAtt Table.Arn
              Condition: { ForAllValues:StringLike: { dynamodb:LeadingKeys: ["RATE#*"] } }
            - Effect: Allow
              Action: [dynamodb:BatchGetItem, dynamodb:ConditionCheckItem]
              Resource: !GetAtt Table.Arn
              Condition: { ForAllValues:StringLike: { dynamodb:LeadingKeys: ["STOLEN#*"] } }

  StatusFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: status } }
    Properties:
      CodeUri: functions
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:Query]
              Resource: !GetAtt Table.Arn

  VerifyFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: verify } }
    Properties:
      CodeUri: functions
      # It holds a whole trail (docs/performance.md has the peaks for a round), and processor time comes with memory.
      MemorySize: &whole-trail 2048
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query]
              Resource: !GetAtt Table.Arn
            - Effect: Allow
              Action: s3:GetObject
              Resource: !Sub "${Bucket.Arn}/documents/*"
            # Without this, S3 answers AccessDenied for a missing file, and not NoSuchKey.
            - &see-missing-files
              Effect: Allow
              Action: s3:ListBucket
              Resource: !GetAtt Bucket.Arn

  DocumentsFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: documents } }
    Properties:
      CodeUri: functions
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem]
              Resource: !GetAtt Table.Arn
            - &list-documents
              Effect: Allow
              Action: dynamodb:Query
              Resource: [!Sub "${Table.Arn}/index/byOwner", !Sub "${Table.Arn}/index/byStatus"]
            # A presigned URL acts with the rights of the function that signed it.
            - Effect: Allow
              Action: [s3:GetObject, s3:PutObject]
              Resource: !Sub "${Bucket.Arn}/documents/*"

  DirectoryFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: directory } }
    Properties:
      CodeUri: functions
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:DeleteItem]
              Resource: !GetAtt Table.Arn
            - Effect: Allow
              Action: dynamodb:Query
              Resource: !Sub "${Table.Arn}/index/byStatus"
            - *count-calls
            - Effect: Allow
              Action: sqs:SendMessage
              Resource: !GetAtt WebhookQueue.Arn

  EvidenceFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: evidence } }
    Properties:
      CodeUri: functions
      MemorySize: *whole-trail
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem]
              Resource: !GetAtt Table.Arn
            - Effect: Allow
              Action: dynamodb:Query
              Resource: !Sub "${Table.Arn}/index/byOwner"
            - Effect: Allow
              Action: [s3:GetObject, s3:PutObject, s3:DeleteObjectVersion]
              Resource: !Sub "${Bucket.Arn}/exports/*"
            # An erasure takes every version of the exports and of the sealed copy.
            - Effect: Allow
              Action: s3:DeleteObjectVersion
              Resource: !Sub "${Bucket.Arn}/sealed/*"
            - Effect: Allow
              Action: s3:ListBucketVersions
              Resource: !GetAtt Bucket.Arn
              Condition: { StringLike: { s3:prefix: [exports/*, sealed/*] } }
            - &sign-receipts
              Effect: Allow
              Action: [kms:GetPublicKey, kms:Sign]
              Resource: *receipt-key

  PublicFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: public } }
    Properties:
      CodeUri: functions
      Environment:
        Variables:
          RUBRICA_SELF_SERVICE: !Ref SelfService
          RUBRICA_SELF_SERVICE_PLATFORM_SEAL: !Ref SelfServicePlatformSeal
          RUBRICA_TURNSTILE_SITE_KEY: !Ref TurnstileSiteKey
          # It only names the site key, but no function starts with half of the pair.
          RUBRICA_TURNSTILE_SECRET: &turnstile-secret !If
            - HasTurnstile
            - !Sub "{{resolve:secretsmanager:${TurnstileSecretArn}}}"
            - ""
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: dynamodb:Query
              Resource: !GetAtt Table.Arn
              Condition: { ForAllValues:StringLike: { dynamodb:LeadingKeys: ["HASH#*", "SERVICE"] } }
            - *count-calls

  GuestFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: guest } }
    Properties:
      CodeUri: functions
      Environment:
        Variables:
          RUBRICA_SELF_SERVICE: !Ref SelfService
          RUBRICA_TURNSTILE_SITE_KEY: !Ref TurnstileSiteKey
          RUBRICA_TURNSTILE_SECRET: *turnstile-secret
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:UpdateItem]
              Resource: !GetAtt Table.Arn
            - *sign-receipts
            # Any identity: it may be the address or a domain above it, and the sandbox checks the recipient's too.
            - &send-mail
              Effect: Allow
              Action: ses:SendEmail
              Resource: !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:identity/*
              Condition: { StringEquals: { ses:FromAddress: !Ref MailFrom } }
            - &report-on-mail
              Effect: Allow
              Action: ses:SendEmail
              Resource: !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:configuration-set/${MailConfiguration}

  RoundsFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: rounds } }
    Properties:
      CodeUri: functions
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:UpdateItem]
              Resource: !GetAtt Table.Arn
            - *sign-receipts

  SealFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: seal } }
    Properties:
      CodeUri: functions
      # It opens PDFs of up to 50 MiB.
      MemorySize: 1024
      Environment:
        Variables:
          RUBRICA_TSA_URL: !Ref TsaUrl
          RUBRICA_SELF_SERVICE_PLATFORM_SEAL: !Ref SelfServicePlatformSeal
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:UpdateItem]
              Resource: !GetAtt Table.Arn
            - &see-stolen-wallets
              Effect: Allow
              Action: dynamodb:BatchGetItem
              Resource: !GetAtt Table.Arn
              Condition: { ForAllValues:StringLike: { dynamodb:LeadingKeys: ["STOLEN#*"] } }
            - Effect: Allow
              Action: [s3:GetObject, s3:DeleteObject]
              Resource: !Sub "${Bucket.Arn}/documents/*"
            - Effect: Allow
              Action: s3:GetObject
              Resource: !Sub "${Bucket.Arn}/sealed/*"
            - *see-missing-files
            - *sign-receipts
            - &certify
              Effect: Allow
              Action: [kms:GetPublicKey, kms:Sign]
              Resource: *ca-key
            - Effect: Allow
              Action: sqs:SendMessage
              Resource: !GetAtt SealQueue.Arn

  WalletsFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: wallets } }
    Properties:
      CodeUri: functions
      Environment:
        Variables:
          RUBRICA_RELAY_KEY_ID: &relay-key-in-use !If
            - RelayIsOff
            - ""
            - &relay-key-or-none !If
              - HasRelayKey
              - &relay-key !If [HasRelayKeyArn, !Ref RelayKeyArn, !GetAtt RelayKey.Arn]
              - ""
          RUBRICA_RELAY_DAILY_LIMIT: !Ref RelayDailyLimit
          RUBRICA_SLASHERS: !Ref Slashers
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:PutItem]
              Resource: !GetAtt Table.Arn
              Condition: { ForAllValues:StringLike: { dynamodb:LeadingKeys: ["LANE#*"] } }
            - *see-stolen-wallets
            - *count-calls
            - &relay !If
              - HasRelayKey
              - { Effect: Allow, Action: [kms:GetPublicKey, kms:Sign], Resource: *relay-key }
              - !Ref AWS::NoValue
            - !If
              - HasAuthoriserKey
              - { Effect: Allow, Action: [kms:GetPublicKey, kms:Sign], Resource: *authoriser-key }
              - !Ref AWS::NoValue

  # It runs the handlers that functions/src/mcp/tools.rs lists.
  McpFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: mcp } }
    Properties:
      CodeUri: functions
      MemorySize: *whole-trail
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem]
              Resource: !GetAtt Table.Arn
            - *list-documents
            - *count-calls
            - Effect: Allow
              Action: s3:GetObject
              Resource: !Sub "${Bucket.Arn}/documents/*"
            - Effect: Allow
              Action: [s3:GetObject, s3:PutObject]
              Resource: !Sub "${Bucket.Arn}/exports/*"
            - *see-missing-files
            - *sign-receipts

  DispatchFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: dispatch } }
    Properties:
      CodeUri: functions
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:UpdateItem]
              Resource: !GetAtt Table.Arn
            - *sign-receipts
            - &queue-work
              Effect: Allow
              Action: sqs:SendMessage
              Resource: [!GetAtt AnchorQueue.Arn, !GetAtt NotifyQueue.Arn, !GetAtt SealQueue.Arn, !GetAtt WebhookQueue.Arn]
            # The rest is for its trigger.
            - Effect: Allow
              Action: [dynamodb:DescribeStream, dynamodb:GetRecords, dynamodb:GetShardIterator]
              Resource: &stream !If [HasRestoredStream, !Ref RestoredStreamArn, !GetAtt Table.StreamArn]
            - Effect: Allow
              Action: dynamodb:ListStreams
              Resource: "*"
            - Effect: Allow
              Action: sqs:SendMessage
              Resource: !GetAtt StreamDeadLetters.Arn

  AnchorFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: anchor } }
    Properties:
      CodeUri: functions
      Timeout: 30
      # It queues a waiting anchor again, and Lambda would end that chain at about 16 invocations.
      RecursiveLoop: Allow
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:DeleteItem]
              Resource: !GetAtt Table.Arn
            - Effect: Allow
              Action: [kms:GetPublicKey, kms:Sign]
              Resource: !Split [",", *sending-keys]
            - Effect: Allow
              Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:SendMessage]
              Resource: !GetAtt AnchorQueue.Arn

  NotifyFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: notify } }
    Properties:
      CodeUri: functions
      Timeout: 60
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:UpdateItem]
              Resource: !GetAtt Table.Arn
            - *send-mail
            - *report-on-mail
            - Effect: Allow
              Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes]
              Resource: !GetAtt NotifyQueue.Arn

  SealerFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: sealer } }
    Properties:
      CodeUri: functions
      MemorySize: 2048
      Timeout: 300
      Environment:
        Variables:
          RUBRICA_TSA_URL: !Ref TsaUrl
          # A release has this folder in the function's zip.
          RUBRICA_FONTS: fonts
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem]
              Resource: !GetAtt Table.Arn
            - &end-jobs
              Effect: Allow
              Action: dynamodb:DeleteItem
              Resource: !GetAtt Table.Arn
              Condition: { ForAllValues:StringLike: { dynamodb:LeadingKeys: ["DOC#*"] } }
            - Effect: Allow
              Action: s3:GetObject
              Resource: !Sub "${Bucket.Arn}/documents/*"
            - Effect: Allow
              Action: s3:PutObject
              Resource: !Sub "${Bucket.Arn}/sealed/*"
            - *sign-receipts
            - *certify
            - Effect: Allow
              Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes]
              Resource: !GetAtt SealQueue.Arn

  # It calls addresses that companies choose, so it may use no key, file or mail.
  WebhooksFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: webhooks } }
    Properties:
      CodeUri: functions
      # A batch's ten attempts run together, for up to 15 seconds.
      Timeout: 45
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:PutItem]
              Resource: !GetAtt Table.Arn
              Condition: { ForAllValues:StringLike: { dynamodb:LeadingKeys: ["DOC#*", "DELIVERY#*", "WEBHOOKS#*"] } }
            - *end-jobs
            - Effect: Allow
              Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes]
              Resource: !GetAtt WebhookQueue.Arn

  SweepFunction:
    Type: AWS::Serverless::Function
    Metadata: { BuildMethod: rust-cargolambda, BuildProperties: { Binary: sweep } }
    Properties:
      CodeUri: functions
      Timeout: 60
      Environment:
        Variables:
          RUBRICA_RELAY_KEY_ID: *relay-key-in-use
      Policies:
        - Version: "2012-10-17"
          Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:UpdateItem]
              Resource: !GetAtt Table.Arn
            - Effect: Allow
              Action: dynamodb:Query
              Resource: !Sub "${Table.Arn}/index/due"
            - Effect: Allow
              Action: kms:GetPublicKey
              Resource: !Split [",", *sending-keys]
            - *see-stolen-wallets
            - *relay
            # It does whatever dispatch left undone.
            - *sign-receipts
            - *queue-work

  FunctionLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      LogGroupName: !Sub /rubrica/${AWS::StackName}/functions
      RetentionInDays: !Ref LogRetentionDays

  # ---- Queues and triggers. Not SAM's Events, which would give a function every queue or stream of the account.

  StreamTrigger:
    Type: AWS::Lambda::EventSourceMapping
    Properties:
      Enabled: !If [Live, true, false]
      FunctionName: !Ref DispatchFunction
      EventSourceArn: *stream
      StartingPosition: TRIM_HORIZON
      BatchSize: 100
      FilterCriteria:
        Filters:
          - Pattern: '{"eventName":["INSERT"],"dynamodb":{"Keys":{"sk":{"S":[{"prefix":"EVENT#"}]}}}}'
      FunctionResponseTypes: [ReportBatchItemFailures]
      # A failing record holds up its shard, and sweep takes up whatever is given up here.
      MaximumRetryAttempts: 4
      BisectBatchOnFunctionError: true
      DestinationConfig: { OnFailure: { Destination: !GetAtt StreamDeadLetters.Arn } }

  StreamDeadLetters:
    Type: AWS::SQS::Queue
    Properties: { MessageRetentionPeriod: 1209600, SqsManagedSseEnabled: true }

  AnchorQueue:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      # A crash blocks its lane for this long, so it is well under the usual six timeouts.
      VisibilityTimeout: 60
      SqsManagedSseEnabled: true
      RedrivePolicy: { deadLetterTargetArn: !GetAtt AnchorDeadLetters.Arn, maxReceiveCount: 5 }

  AnchorDeadLetters:
    Type: AWS::SQS::Queue
    Properties: { FifoQueue: true, MessageRetentionPeriod: 1209600, SqsManagedSseEnabled: true }

  AnchorTrigger:
    Type: AWS::Lambda::EventSourceMapping
    Properties:
      Enabled: !If [Live, true, false]
      FunctionName: !Ref AnchorFunction
      EventSourceArn: !GetAtt AnchorQueue.Arn
      BatchSize: 10
      FunctionResponseTypes: [ReportBatchItemFailures]

  NotifyQueue:
    Type: AWS::SQS::Queue
    Properties:
      # A mail that SES throttled is tried again before its event counts as overdue, at two minutes.
      VisibilityTimeout: 90
      SqsManagedSseEnabled: true
      RedrivePolicy: { deadLetterTargetArn: !GetAtt NotifyDeadLetters.Arn, maxReceiveCount: 8 }

  NotifyDeadLetters:
    Type: AWS::SQS::Queue
    Properties: { MessageRetentionPeriod: 1209600, SqsManagedSseEnabled: true }

  NotifyTrigger:
    Type: AWS::Lambda::EventSourceMapping
    Properties:
      Enabled: !If [Live, true, false]
      FunctionName: !Ref NotifyFunction
      EventSourceArn: !GetAtt NotifyQueue.Arn
      # Small, for SES's rate: the messages of a batch run together, each with four mails at once.
      BatchSize: 2
      ScalingConfig: { MaximumConcurrency: !FindInMap [Integers, Of, !Ref MailConcurrency] }
      FunctionResponseTypes: [ReportBatchItemFailures]

  # A job that fails stays due in the table, so a message of these two comes back only after a crash or a timeout.
  SealQueue:
    Type: AWS::SQS::Queue
    Properties:
      VisibilityTimeout: 330
      SqsManagedSseEnabled: true
      RedrivePolicy: { deadLetterTargetArn: !GetAtt SealDeadLetters.Arn, maxReceiveCount: 3 }

  SealDeadLetters:
    Type: AWS::SQS::Queue
    Properties: { MessageRetentionPeriod: 1209600, SqsManagedSseEnabled: true }

  SealTrigger:
    Type: AWS::Lambda::EventSourceMapping
    Properties:
      Enabled: !If [Live, true, false]
      FunctionName: !Ref SealerFunction
      EventSourceArn: !GetAtt SealQueue.Arn
      BatchSize: 1
      # So that a backlog leaves the account's concurrency to the API.
      ScalingConfig: { MaximumConcurrency: 10 }
      FunctionResponseTypes: [ReportBatchItemFailures]

  WebhookQueue:
    Type: AWS::SQS::Queue
    Properties:
      VisibilityTimeout: 60
      SqsManagedSseEnabled: true
      RedrivePolicy: { deadLetterTargetArn: !GetAtt WebhookDeadLetters.Arn, maxReceiveCount: 3 }

  WebhookDeadLetters:
    Type: AWS::SQS::Queue
    Properties: { MessageRetentionPeriod: 1209600, SqsManagedSseEnabled: true }

  WebhookTrigger:
    Type: AWS::Lambda::EventSourceMapping
    Properties:
      Enabled: !If [Live, true, false]
      FunctionName: !Ref WebhooksFunction
      EventSourceArn: !GetAtt WebhookQueue.Arn
      BatchSize: 10
      # So that a backlog leaves the account's concurrency to the API.
      ScalingConfig: { MaximumConcurrency: 25 }
      FunctionResponseTypes: [ReportBatchItemFailures]

  SweepSchedule:
    Type: AWS::Events::Rule
    Properties:
      State: !If [Live, ENABLED, DISABLED]
      ScheduleExpression: rate(1 minute)
      Targets: [{ Id: sweep, Arn: !GetAtt SweepFunction.Arn }]

  # The next minute's sweep is the retry.
  SweepRetries:
    Type: AWS::Lambda::EventInvokeConfig
    Properties:
      FunctionName: !Ref SweepFunction
      Qualifier: $LATEST
      MaximumRetryAttempts: 0
      MaximumEventAgeInSeconds: 60

  SweepPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref SweepFunction
      Principal: events.amazonaws.com
      SourceArn: !GetAtt SweepSchedule.Arn

  # ---- What becomes of each mail, from SES to the notify queue

  MailConfiguration:
    Type: AWS::SES::ConfigurationSet
    Properties:
      ReputationOptions: { ReputationMetricsEnabled: true }

  MailReports:
    Type: AWS::SES::ConfigurationSetEventDestination
    # SES publishes a trial message as this is made.
    DependsOn: [MailTopicPolicy]
    Properties:
      ConfigurationSetName: !Ref MailConfiguration
      EventDestination:
        Enabled: true
        MatchingEventTypes: [delivery, bounce, complaint, reject, renderingFailure]
        SnsDestination: { TopicARN: !Ref MailTopic }

  MailTopic:
    Type: AWS::SNS::Topic

  MailTopicPolicy:
    Type: AWS::SNS::TopicPolicy
    Properties:
      Topics: [!Ref MailTopic]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal: { Service: ses.amazonaws.com }
            Action: sns:Publish
            Resource: !Ref MailTopic
            Condition: { StringEquals: { aws:SourceAccount: !Ref AWS::AccountId } }

  MailSubscription:
    Type: AWS::SNS::Subscription
    Properties:
      TopicArn: !Ref MailTopic
      Protocol: sqs
      Endpoint: !GetAtt NotifyQueue.Arn
      RawMessageDelivery: true

  NotifyQueuePolicy:
    Type: AWS::SQS::QueuePolicy
    Properties:
      Queues: [!Ref NotifyQueue]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal: { Service: sns.amazonaws.com }
            Action: sqs:SendMessage
            Resource: !GetAtt NotifyQueue.Arn
            Condition: { ArnEquals: { aws:SourceArn: !Ref MailTopic } }

  # ---- Pages

  PagesBucket:
    Type: AWS::S3::Bucket
    Properties:
      PublicAccessBlockConfiguration: *private

  PagesBucketPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref PagesBucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          # ListBucket makes a missing file a 404. The root, which would list, is rewritten to /index.html.
          - Effect: Allow
            Principal: { Service: cloudfront.amazonaws.com }
            Action: [s3:GetObject, s3:ListBucket]
            Resource: [!GetAtt PagesBucket.Arn, !Sub "${PagesBucket.Arn}/*"]
            Condition:
              StringEquals:
                aws:SourceArn: !Sub arn:${AWS::Partition}:cloudfront::${AWS::AccountId}:distribution/${Pages}
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt PagesBucket.Arn, !Sub "${PagesBucket.Arn}/*"]
            # CloudFront's signed reads always use TLS, but the emulator does not mark them so.
            Condition: { Bool: { aws:SecureTransport: "false", aws:PrincipalIsAWSService: "false" } }

  PagesAccess:
    Type: AWS::CloudFront::OriginAccessControl
    Properties:
      OriginAccessControlConfig:
        # CloudFront's names are short and span all regions, which a stack's name does not promise.
        Name: &unique-name !Join ["-", [rubrica, !Select [2, !Split ["/", !Ref AWS::StackId]]]]
        OriginAccessControlOriginType: s3
        SigningBehavior: always
        SigningProtocol: sigv4

  PagesRouter:
    Type: AWS::CloudFront::Function
    Properties:
      Name: *unique-name
      AutoPublish: true
      FunctionConfig: { Comment: Answers /config.json and serves the app at its own paths, Runtime: cloudfront-js-2.0 }
      FunctionCode: !Sub |
        function handler(event) {
          const request = event.request;
          if (request.uri === "/config.json") {
            const config = { apiUrl: "${Api.ApiEndpoint}", privyAppId: "${PrivyAppId}" || undefined };
            return {
              statusCode: 200,
              headers: { "content-type": { value: "application/json" }, "cache-control": { value: "no-cache" } },
              body: { encoding: "text", data: JSON.stringify(config) },
            };
          }
          if (!request.uri.includes(".")) request.uri = "/index.html";
          return request;
        }

  # The `production` map of web/public/headers.json. CloudFront refuses security headers among the custom ones.
  PagesHeaders:
    Type: AWS::CloudFront::ResponseHeadersPolicy
    Properties:
      ResponseHeadersPolicyConfig:
        Name: *unique-name
        SecurityHeadersConfig:
          ContentSecurityPolicy:
            Override: true
            ContentSecurityPolicy: >-
              default-src 'none';
              script-src 'self' 'wasm-unsafe-eval' https://challenges.cloudflare.com;
              style-src 'self' 'unsafe-inline';
              connect-src 'self' https: wss://relay.walletconnect.com wss://relay.walletconnect.org
              wss://www.walletlink.org;
              frame-src https://auth.privy.io https://verify.walletconnect.com https://verify.walletconnect.org
              https://challenges.cloudflare.com;
              img-src 'self' data: blob:;
              font-src 'self';
              worker-src 'self';
              base-uri 'none';
              form-action 'self';
              frame-ancestors 'none'
          StrictTransportSecurity: { Override: true, AccessControlMaxAgeSec: 63072000, IncludeSubdomains: true }
          ReferrerPolicy: { Override: true, ReferrerPolicy: no-referrer }
          ContentTypeOptions: { Override: true }
          FrameOptions: { Override: true, FrameOption: DENY }
        CustomHeadersConfig:
          Items:
            - Header: Permissions-Policy
              Value: camera=(), microphone=(), geolocation=(), payment=()
              Override: true
            - Header: Cross-Origin-Opener-Policy
              Value: same-origin-allow-popups
              Override: true
            - Header: X-Robots-Tag
              Value: noindex
              Override: true

  Pages:
    Type: AWS::CloudFront::Distribution
    Properties:
      DistributionConfig:
        Enabled: true
        Comment: !Ref AWS::StackName
        HttpVersion: http2and3
        Aliases: !If [HasWebCertificate, [!Select [1, !Split ["://", !Ref WebUrl]]], !Ref AWS::NoValue]
        ViewerCertificate: !If
          - HasWebCertificate
          - AcmCertificateArn: !Ref WebCertificateArn
            SslSupportMethod: sni-only
            MinimumProtocolVersion: TLSv1.2_2021
          - CloudFrontDefaultCertificate: true
        Origins:
          - Id: pages
            DomainName: !GetAtt PagesBucket.RegionalDomainName
            OriginAccessControlId: !GetAtt PagesAccess.Id
            S3OriginConfig: { OriginAccessIdentity: "" }
        DefaultCacheBehavior:
          TargetOriginId: pages
          ViewerProtocolPolicy: redirect-to-https
          Compress: true
          # AWS's CachingOptimized, which follows each file's Cache-Control.
          CachePolicyId: 658327ea-f89d-4fab-a63d-7e88639e58f6
          ResponseHeadersPolicyId: !Ref PagesHeaders
          FunctionAssociations: [{ EventType: viewer-request, FunctionARN: !GetAtt PagesRouter.FunctionARN }]

  # ---- Alarms. docs/operations.md says what to do about each.

  AlarmTopic:
    Type: AWS::SNS::Topic

  AlarmSubscription:
    Type: AWS::SNS::Subscription
    Condition: HasAlarmEmail
    Properties: { TopicArn: !Ref AlarmTopic, Protocol: email, Endpoint: !Ref AlarmEmail }

  StreamDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-StreamDeadLetters
      AlarmDescription: Lambda gave up on records of the table's stream.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{ Name: QueueName, Value: !GetAtt StreamDeadLetters.QueueName }]
      Statistic: Maximum
      Period: 60
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching

  AnchorDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-AnchorDeadLetters
      AlarmDescription: The anchor function crashed or timed out on a message again and again.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{ Name: QueueName, Value: !GetAtt AnchorDeadLetters.QueueName }]
      Statistic: Maximum
      Period: 60
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching

  NotifyDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-NotifyDeadLetters
      AlarmDescription: A mail or a delivery report failed again and again.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{ Name: QueueName, Value: !GetAtt NotifyDeadLetters.QueueName }]
      Statistic: Maximum
      Period: 60
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching

  SealDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-SealDeadLetters
      AlarmDescription: The sealer function crashed or timed out on a message again and again.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{ Name: QueueName, Value: !GetAtt SealDeadLetters.QueueName }]
      Statistic: Maximum
      Period: 60
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching

  WebhookDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-WebhookDeadLetters
      AlarmDescription: The webhooks function crashed or timed out on a message again and again.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{ Name: QueueName, Value: !GetAtt WebhookDeadLetters.QueueName }]
      Statistic: Maximum
      Period: 60
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching

  # A failed job reaches no dead-letter queue, so the log is what tells of it.
  FailedJobs:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref FunctionLogs
      FilterPattern: '"a job has to wait"'
      MetricTransformations:
        - { MetricNamespace: !Sub "Rubrica/${AWS::StackName}", MetricName: FailedJobs, MetricValue: "1" }

  JobsFailingAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-JobsFailing
      AlarmDescription: Sealing, stamping or webhook jobs have been failing for half an hour.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: !Sub Rubrica/${AWS::StackName}
      MetricName: FailedJobs
      Statistic: Sum
      # Longer than the four or five minutes between a job's tries.
      Period: 600
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching

  AnchorAgeAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-AnchorAge
      AlarmDescription: A document that everyone signed waited over 30 seconds for its anchor.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: Rubrica
      MetricName: AnchorAge
      Dimensions: [{ Name: Table, Value: !Ref Table }]
      Statistic: Maximum
      Period: 60
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 30
      TreatMissingData: notBreaching

  GasBalanceAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-GasBalance
      AlarmDescription: A sending key is running out of ether.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: Rubrica
      MetricName: GasBalance
      Dimensions: [{ Name: Table, Value: !Ref Table }]
      Statistic: Minimum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: LessThanThreshold
      Threshold: !Ref LowBalanceEth
      # A balance that cannot be read has not grown.
      TreatMissingData: ignore

  MailBouncesAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-MailBounces
      AlarmDescription: A mail bounced, or its reader complained.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: Rubrica
      MetricName: MailBounces
      Dimensions: [{ Name: Table, Value: !Ref Table }]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching

  MailHeldAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-MailHeld
      AlarmDescription: SES refuses mail because of the account's set-up.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: Rubrica
      MetricName: MailHeld
      Dimensions: [{ Name: Table, Value: !Ref Table }]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching

  EventsOverdueAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-EventsOverdue
      AlarmDescription: An event's receipt or mails were not done within two minutes.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: Rubrica
      MetricName: EventsOverdue
      Dimensions: [{ Name: Table, Value: !Ref Table }]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching

  ApiErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Condition: Live
    Properties:
      AlarmName: !Sub ${AWS::StackName}-ApiErrors
      AlarmDescription: The API answered five or more requests with a 5xx status in five minutes.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: AWS/ApiGateway
      MetricName: 5xx
      Dimensions: [{ Name: ApiId, Value: !Ref Api }]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 5
      TreatMissingData: notBreaching

  SweepStoppedAlarm:
    Type: AWS::CloudWatch::Alarm
    Condition: Live
    Properties:
      AlarmName: !Sub ${AWS::StackName}-SweepStopped
      AlarmDescription: No sweep has started in five minutes.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: AWS/Lambda
      MetricName: Invocations
      Dimensions: [{ Name: FunctionName, Value: !Ref SweepFunction }]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: LessThanThreshold
      Threshold: 1
      TreatMissingData: breaching

  SweepFailingAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmName: !Sub ${AWS::StackName}-SweepFailing
      AlarmDescription: Three or more sweeps failed in five minutes.
      AlarmActions: [!Ref AlarmTopic]
      Namespace: AWS/Lambda
      MetricName: Errors
      Dimensions: [{ Name: FunctionName, Value: !Ref SweepFunction }]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 3
      TreatMissingData: notBreaching

  # ---- The API

  Api:
    Type: AWS::ApiGatewayV2::Api
    Properties:
      Name: !Ref AWS::StackName
      ProtocolType: HTTP
      CorsConfiguration:
        # Every credential is a bearer token, so another origin has nothing to borrow from a browser.
        AllowOrigins: ["*"]
        AllowMethods: [GET, POST, PUT, PATCH, DELETE]
        AllowHeaders:
          - Authorization
          - Content-Type
          - Idempotency-Key
          - X-Request-Id
          - Accept-Language
          - X-Session-Nonce
          - X-Session-Timestamp
          - X-Session-Signature
          - privy-id-token
        ExposeHeaders: [X-Request-Id, Retry-After, X-RateLimit-Limit, X-RateLimit-Remaining, X-RateLimit-Reset]
        MaxAge: 7200

  ApiStage:
    Type: AWS::ApiGatewayV2::Stage
    Properties:
      ApiId: !Ref Api
      StageName: $default
      AutoDeploy: true
      DefaultRouteSettings: { ThrottlingRateLimit: !Ref ApiRateLimit, ThrottlingBurstLimit: !Ref ApiBurstLimit }
      AccessLogSettings:
        DestinationArn: !GetAtt AccessLogs.Arn
        # The route's pattern only: no path, query, header or address.
        Format: >-
          {"id":"$context.requestId","time":"$context.requestTime","route":"$context.routeKey",
          "status":"$context.status","ms":"$context.responseLatency","bytes":"$context.responseLength",
          "lambdaRequestId":"$context.integration.requestId","error":"$context.integrationErrorMessage"}

  AccessLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      LogGroupName: !Sub /rubrica/${AWS::StackName}/access
      RetentionInDays: !Ref LogRetentionDays

  # ---- Routes. `npm run routes` in infra/cdk writes these from functions/openapi.json.

  DirectoryIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt DirectoryFunction.Arn
      PayloadFormatVersion: "2.0"
  DirectoryPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref DirectoryFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  PostCompaniesRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies
      Target: !Sub integrations/${DirectoryIntegration}
  GetCompanyApiKeysRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/api-keys
      Target: !Sub integrations/${DirectoryIntegration}
  PostCompanyApiKeysRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/api-keys
      Target: !Sub integrations/${DirectoryIntegration}
  DeleteCompanyKeyRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: DELETE /api/v1/companies/{companyId}/api-keys/{keyId}
      Target: !Sub integrations/${DirectoryIntegration}
  GetCompanyMembersRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/members
      Target: !Sub integrations/${DirectoryIntegration}
  PostCompanyMembersImportRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/members/import
      Target: !Sub integrations/${DirectoryIntegration}
  DeleteCompanyUserRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: DELETE /api/v1/companies/{companyId}/members/{userId}
      Target: !Sub integrations/${DirectoryIntegration}
  GetCompanyUserRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/members/{userId}
      Target: !Sub integrations/${DirectoryIntegration}
  PutCompanyUserRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: PUT /api/v1/companies/{companyId}/members/{userId}
      Target: !Sub integrations/${DirectoryIntegration}
  GetCompanySignatoriesRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/signatories
      Target: !Sub integrations/${DirectoryIntegration}
  PostCompanySignatoriesReadRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/signatories/read
      Target: !Sub integrations/${DirectoryIntegration}
  GetCompanyWebhooksRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/webhooks
      Target: !Sub integrations/${DirectoryIntegration}
  PostCompanyWebhooksRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/webhooks
      Target: !Sub integrations/${DirectoryIntegration}
  DeleteCompanyWebhookRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: DELETE /api/v1/companies/{companyId}/webhooks/{webhookId}
      Target: !Sub integrations/${DirectoryIntegration}
  PutCompanyWebhookRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: PUT /api/v1/companies/{companyId}/webhooks/{webhookId}
      Target: !Sub integrations/${DirectoryIntegration}
  GetCompanyWebhookDeliveriesRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/webhooks/{webhookId}/deliveries
      Target: !Sub integrations/${DirectoryIntegration}
  PostCompanyWebhookDeliveryRedeliverRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/webhooks/{webhookId}/deliveries/{deliveryId}/redeliver
      Target: !Sub integrations/${DirectoryIntegration}
  PostCompanyWebhookRotateSecretRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/webhooks/{webhookId}/rotate-secret
      Target: !Sub integrations/${DirectoryIntegration}
  GetUsersMeRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/users/me
      Target: !Sub integrations/${DirectoryIntegration}
  PostUsersMeIdentityRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/users/me/identity
      Target: !Sub integrations/${DirectoryIntegration}

  DocumentsIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt DocumentsFunction.Arn
      PayloadFormatVersion: "2.0"
  DocumentsPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref DocumentsFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  GetCompanyDocumentsRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents
      Target: !Sub integrations/${DocumentsIntegration}
  PostCompanyDocumentsRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents
      Target: !Sub integrations/${DocumentsIntegration}
  GetCompanyDocumentRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}
      Target: !Sub integrations/${DocumentsIntegration}
  PatchCompanyDocumentRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: PATCH /api/v1/companies/{companyId}/documents/{documentId}
      Target: !Sub integrations/${DocumentsIntegration}
  PostCompanyDocumentCancelRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/cancel
      Target: !Sub integrations/${DocumentsIntegration}
  GetCompanyDocumentDownloadRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/download
      Target: !Sub integrations/${DocumentsIntegration}
  PostCompanyDocumentRemindRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/remind
      Target: !Sub integrations/${DocumentsIntegration}
  DeleteCompanyDocumentSignerRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: DELETE /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}
      Target: !Sub integrations/${DocumentsIntegration}
  PostCompanyDocumentSignerRemindRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/remind
      Target: !Sub integrations/${DocumentsIntegration}
  PostCompanyDocumentSignerResendRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/resend
      Target: !Sub integrations/${DocumentsIntegration}

  EvidenceIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt EvidenceFunction.Arn
      PayloadFormatVersion: "2.0"
  EvidencePermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref EvidenceFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  GetCompanyAuditExportRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/audit/export
      Target: !Sub integrations/${EvidenceIntegration}
  GetCompanyDocumentAcknowledgementsExportRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/acknowledgements/export
      Target: !Sub integrations/${EvidenceIntegration}
  GetCompanyDocumentAuditRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/audit
      Target: !Sub integrations/${EvidenceIntegration}
  GetCompanyDocumentEvidenceRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/evidence
      Target: !Sub integrations/${EvidenceIntegration}
  PostCompanyDocumentSignerEraseRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/erase
      Target: !Sub integrations/${EvidenceIntegration}
  GetCompanyDocumentSignerReceiptRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/receipt
      Target: !Sub integrations/${EvidenceIntegration}
  PostCompanyUserEraseRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/members/{userId}/erase
      Target: !Sub integrations/${EvidenceIntegration}

  GuestIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt GuestFunction.Arn
      PayloadFormatVersion: "2.0"
  GuestPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref GuestFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  PostCompanyDocumentSignerCodeRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/code
      Target: !Sub integrations/${GuestIntegration}
  PostCompanyDocumentSignerCodeVerifyRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/code/verify
      Target: !Sub integrations/${GuestIntegration}
  PostCompanyDocumentSignerPasskeysRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/passkeys
      Target: !Sub integrations/${GuestIntegration}
  PostCompanyDocumentSignerPasskeysOptionsRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/passkeys/options
      Target: !Sub integrations/${GuestIntegration}
  GetCompanyDocumentSignerPayloadRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/payload
      Target: !Sub integrations/${GuestIntegration}
  PostCompanyDocumentSignerSessionRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/session
      Target: !Sub integrations/${GuestIntegration}
  PostCompanyDocumentSignerSignPayloadRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/sign-payload
      Target: !Sub integrations/${GuestIntegration}
  PostEnvelopesRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/envelopes
      Target: !Sub integrations/${GuestIntegration}
  GetEnvelopeRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/envelopes/{envelopeId}
      Target: !Sub integrations/${GuestIntegration}
  PostEnvelopeSessionRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/envelopes/{envelopeId}/session
      Target: !Sub integrations/${GuestIntegration}

  McpIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt McpFunction.Arn
      PayloadFormatVersion: "2.0"
  McpPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref McpFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  GetMcpRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /mcp
      Target: !Sub integrations/${McpIntegration}
  PostMcpRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /mcp
      Target: !Sub integrations/${McpIntegration}

  PublicIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt PublicFunction.Arn
      PayloadFormatVersion: "2.0"
  PublicPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref PublicFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  GetWellKnownRubricaKeysJsonRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /.well-known/rubrica-keys.json
      Target: !Sub integrations/${PublicIntegration}
  GetFeaturesRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/features
      Target: !Sub integrations/${PublicIntegration}
  GetHealthRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/health
      Target: !Sub integrations/${PublicIntegration}
  GetOpenapiJsonRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/openapi.json
      Target: !Sub integrations/${PublicIntegration}
  GetVerifyRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/verify
      Target: !Sub integrations/${PublicIntegration}
  DefaultRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: $default
      Target: !Sub integrations/${PublicIntegration}

  RequestSignersIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt RequestSignersFunction.Arn
      PayloadFormatVersion: "2.0"
  RequestSignersPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref RequestSignersFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  PostCompanyDocumentSignersRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers
      Target: !Sub integrations/${RequestSignersIntegration}

  RoundsIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt RoundsFunction.Arn
      PayloadFormatVersion: "2.0"
  RoundsPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref RoundsFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  GetCompanyDocumentAcknowledgementsRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/acknowledgements
      Target: !Sub integrations/${RoundsIntegration}
  PostCompanyDocumentAcknowledgementsRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/acknowledgements
      Target: !Sub integrations/${RoundsIntegration}
  GetCompanyDocumentAcknowledgementsMeRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/acknowledgements/me
      Target: !Sub integrations/${RoundsIntegration}
  PostCompanyDocumentCloseRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/close
      Target: !Sub integrations/${RoundsIntegration}
  PostCompanyDocumentReadersRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/readers
      Target: !Sub integrations/${RoundsIntegration}

  SealIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt SealFunction.Arn
      PayloadFormatVersion: "2.0"
  SealPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref SealFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  GetWellKnownRubricaCaCrlRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /.well-known/rubrica-ca.crl
      Target: !Sub integrations/${SealIntegration}
  GetWellKnownRubricaCaFdfRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /.well-known/rubrica-ca.fdf
      Target: !Sub integrations/${SealIntegration}
  GetWellKnownRubricaCaPemRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /.well-known/rubrica-ca.pem
      Target: !Sub integrations/${SealIntegration}
  GetWellKnownRubricaCaSha256TxtRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /.well-known/rubrica-ca.sha256.txt
      Target: !Sub integrations/${SealIntegration}
  PostCompanyDocumentConfirmUploadRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/confirm-upload
      Target: !Sub integrations/${SealIntegration}
  GetCompanyDocumentProofOtsRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/proof.ots
      Target: !Sub integrations/${SealIntegration}
  GetCompanyDocumentSealedRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/sealed
      Target: !Sub integrations/${SealIntegration}
  PostCompanyDocumentSignerFinalizeRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/finalize
      Target: !Sub integrations/${SealIntegration}
  PostCompanyDocumentSignerPlatformSealRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/platform-seal
      Target: !Sub integrations/${SealIntegration}
  PostCompanyDocumentSignerSealRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/seal
      Target: !Sub integrations/${SealIntegration}

  SignIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt SignFunction.Arn
      PayloadFormatVersion: "2.0"
  SignPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref SignFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  PostCompanyDocumentSignerDeclineRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/decline
      Target: !Sub integrations/${SignIntegration}
  PostCompanyDocumentSignerIntentRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/intent
      Target: !Sub integrations/${SignIntegration}
  PostCompanyDocumentSignerIntentStopRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/intent/stop
      Target: !Sub integrations/${SignIntegration}
  PostCompanyDocumentSignerSignRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/sign
      Target: !Sub integrations/${SignIntegration}
  GetCompanyDocumentSignerTypedDataRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/typed-data
      Target: !Sub integrations/${SignIntegration}

  StatusIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt StatusFunction.Arn
      PayloadFormatVersion: "2.0"
  StatusPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref StatusFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  GetCompanyDocumentSignersRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/signers
      Target: !Sub integrations/${StatusIntegration}

  VerifyIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt VerifyFunction.Arn
      PayloadFormatVersion: "2.0"
  VerifyPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref VerifyFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  GetCompanyDocumentVerifyRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/companies/{companyId}/documents/{documentId}/verify
      Target: !Sub integrations/${VerifyIntegration}

  WalletsIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt WalletsFunction.Arn
      PayloadFormatVersion: "2.0"
  WalletsPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref WalletsFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
  PostSignaturesCreateAttestationRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/signatures/create-attestation
      Target: !Sub integrations/${WalletsIntegration}
  PostSignaturesCreateSlashRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/signatures/create-slash
      Target: !Sub integrations/${WalletsIntegration}
  PostSignaturesRegisterAddressRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/signatures/register-address
      Target: !Sub integrations/${WalletsIntegration}
  GetWalletsWalletAddressRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/wallets/{walletAddress}
      Target: !Sub integrations/${WalletsIntegration}
  GetWalletsWalletAddressReportRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /api/v1/wallets/{walletAddress}/report
      Target: !Sub integrations/${WalletsIntegration}
  PostWalletsWalletAddressReportRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /api/v1/wallets/{walletAddress}/report
      Target: !Sub integrations/${WalletsIntegration}

Outputs:
  ApiUrl:
    Description: The API, without /api/v1.
    Value: !GetAtt Api.ApiEndpoint
  WebUrl:
    Description: The pages that mails link to.
    Value: *web-url
  PagesBucket:
    Description: Where the release's web folder goes.
    Value: !Ref PagesBucket
  PagesDomain:
    Description: What a domain of your own points at.
    Value: !GetAtt Pages.DomainName
  TableName:
    Description: The table, and the Table dimension of the metrics.
    Value: !Ref Table
  BucketName:
    Description: The bucket of documents, sealed copies and exports.
    Value: !Ref Bucket
  LinkSecretArn:
    Description: The secret of link key 1.
    Value: !Ref LinkSecret
  AlarmTopicArn:
    Description: Where alarms are published.
    Value: !Ref AlarmTopic
  FunctionLogGroup:
    Description: The logs of all functions.
    Value: !Ref FunctionLogs
  AdminSettings:
    Description: Save this to a file for `rubrica admin --env FILE`, and set RUBRICA_RPC_URLS yourself.
    Value: !Join
      - " "
      - - !Sub AWS_REGION=${AWS::Region}
        - !Sub RUBRICA_TABLE=${Table}
        - !Sub RUBRICA_BUCKET=${Bucket}
        - !Sub RUBRICA_ANCHOR_QUEUE_URL=${AnchorQueue}
        - !Sub RUBRICA_NOTIFY_QUEUE_URL=${NotifyQueue}
        - !Sub RUBRICA_CHAIN_ID=${ChainId}
        - !Sub RUBRICA_REGISTRY=${RegistryAddress}
        - !Sub RUBRICA_MAX_FEE_GWEI=${MaxFeeGwei}
        - !Sub RUBRICA_MAIL_FROM=${MailFrom}
        - !Sub RUBRICA_OWNER_KEY_ID=${OwnerKey.Arn}
        - !Join ["=", [RUBRICA_RECEIPT_KEY_ID, *receipt-key]]
        - !Join ["=", [RUBRICA_ANCHOR_KEY_IDS, *sending-keys]]
        - !Join ["=", [RUBRICA_RELAY_KEY_ID, *relay-key-or-none]]
        - !Join ["=", [RUBRICA_AUTHORISER_KEY_ID, *authoriser-key-or-none]]
        - !Join ["=", [RUBRICA_PROFILES, *profiles]]
