//! JWTs, API keys and link tokens.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use axum::{Json, Router, routing::get};
use base64::{Engine, prelude::BASE64_STANDARD, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use jsonwebtoken::{EncodingKey, Header};
use rubrica::local::{Stack, TokenMint};
use rubrica_tests::{App, DAY, read};
use serde_json::{Value, json};

const ME: &str = "/api/v1/users/me";

#[tokio::test]
async fn only_a_current_jwt_of_our_app_is_taken() {
    let app = App::with().workers(&[]).start().await;
    let (mint, now) = (&app.stack.deployment.tokens, app.stack.clock.now());
    let good = TokenMint::claims("did:privy:a", now);
    let with = |name: &str, value: Value| {
        let mut claims = good.clone();
        claims[name] = value;
        claims.as_object_mut().unwrap().retain(|_, value| !value.is_null());
        mint.sign(&claims).unwrap()
    };
    assert_eq!(app.caller(&mint.sign(&good).unwrap()).get(ME).await.ok()["subject"], "did:privy:a");
    app.caller(&with("exp", json!(now.seconds() - 120))).get(ME).await.refused(401, "AUTH_TOKEN_EXPIRED");
    let public_key_as_secret = EncodingKey::from_secret(&BASE64_STANDARD.decode(&mint.public_key).unwrap()).unwrap();
    for (what, token) in [
        ("none", String::new()),
        ("not a token", "hello".to_owned()),
        ("unsigned", format!("{}.{}.", BASE64.encode(r#"{"alg":"none"}"#), BASE64.encode(good.to_string()))),
        ("HS256", jsonwebtoken::encode(&Header::default(), &good, &public_key_as_secret).unwrap()),
        ("another key", TokenMint::generate().unwrap().sign(&good).unwrap()),
        ("another app", with("aud", json!("other"))),
        ("no app", with("aud", Value::Null)),
        ("another issuer", with("iss", json!("example.com"))),
        ("no expiry", with("exp", Value::Null)),
        ("not yet", with("nbf", json!(now.seconds() + 600))),
        ("an identity token", mint.identity_token("did:privy:a", &[], now).unwrap()),
    ] {
        assert_eq!(app.caller(&token).get(ME).await.code(), "AUTH_INVALID_TOKEN", "{what}");
    }
}

#[tokio::test]
async fn any_oidc_issuer_works_by_its_jwks_which_is_fetched_once() {
    let (mint, fetches) = (TokenMint::generate().unwrap(), Arc::new(AtomicUsize::new(0)));
    let der = BASE64_STANDARD.decode(&mint.public_key).unwrap();
    let (x, y) = der[der.len() - 64..].split_at(32);
    let set = json!({ "keys": [{ "kty": "future" }, { "kty": "EC", "crv": "P-256", "kid": "a", "x": BASE64.encode(x), "y": BASE64.encode(y) }] });
    let counter = fetches.clone();
    let serve = async move || (counter.fetch_add(1, Relaxed), Json(set)).1;
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/keys", listener.local_addr().unwrap());
    let _server = Stack::serve(listener, Router::new().route("/keys", get(serve)));
    let issuer = App::with()
        .workers(&[])
        .setting("RUBRICA_JWT_ISSUER", "https://id.example.com")
        .setting("RUBRICA_JWT_AUDIENCE", "web");
    let app = issuer.setting("RUBRICA_JWT_PUBLIC_KEY", "").setting("RUBRICA_JWKS_URL", &url).start().await;

    let exp = app.stack.clock.now().seconds() + 600;
    let token =
        mint.sign(&json!({ "iss": "https://id.example.com", "aud": ["web"], "sub": "u1", "exp": exp })).unwrap();
    for _ in 0..3 {
        assert_eq!(app.caller(&token).get(ME).await.ok()["subject"], "u1");
        app.signed_in("u1").get(ME).await.refused(401, "AUTH_INVALID_TOKEN");
    }
    assert_eq!(fetches.load(Relaxed), 1);
}

#[tokio::test]
async fn an_api_key_is_shown_once_stored_hashed_and_ends_by_time_or_revocation() {
    let app = App::with().workers(&[]).start().await;
    let company = app.company().await;
    let (keys, documents) = (company.at("api-keys"), company.at("documents"));
    let tomorrow = app.stack.clock.now() + std::time::Duration::from_secs(DAY);
    let made =
        company.admin.post(&keys, &json!({ "name": "CI", "role": "FINANCE", "expiresAt": tomorrow })).await.created();
    let text: String = read(&made["key"]);
    app.caller(&text).get(&documents).await.ok();
    assert!(!format!("{:?}{}", app.dump().await, company.admin.get(&keys).await.body).contains(&text[50..]));
    let guessed = format!("{}{}", &text[..60], "A".repeat(text.len() - 60));
    app.caller(&guessed).get(&documents).await.refused(401, "AUTH_INVALID_TOKEN");
    app.advance(DAY).await;
    app.caller(&text).get(&documents).await.refused(401, "AUTH_TOKEN_EXPIRED");
    company.admin.delete(&format!("{keys}/{}", read::<String>(&made["id"]))).await.ok();
    app.caller(&text).get(&documents).await.refused(401, "AUTH_INVALID_TOKEN");
}

#[tokio::test]
async fn no_byte_of_a_link_token_can_be_changed_and_none_is_stored() {
    let app = App::start().await;
    let doc = app.company().await.requested(1).await;
    let token = doc.parties[0].link().await.token;
    assert!(!format!("{:?}", app.dump().await).contains(&token[token.len() - 30..]));
    let (prefix, bytes) = (&token[..6], BASE64.decode(&token[6..]).unwrap());
    for index in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[index] ^= 3;
        app.caller(&format!("{prefix}{}", BASE64.encode(changed)))
            .get(&doc.path)
            .await
            .refused(401, "AUTH_INVALID_TOKEN");
    }
}

#[tokio::test]
async fn links_outlive_a_new_link_key_for_as_long_as_the_old_one_is_listed() {
    let app = App::start().await;
    let (path, token) = {
        let doc = app.company().await.requested(1).await;
        (doc.path.clone(), doc.parties[0].link().await.token)
    };
    let (old, new) = (app.stack.environment["RUBRICA_LINK_KEYS"].clone(), format!("2:{}", "x".repeat(32)));
    let app = app.redeployed(&[("RUBRICA_LINK_KEYS", &format!("{new},{old}"))]).await;
    app.caller(&token).get(&path).await.ok();
    app.redeployed(&[("RUBRICA_LINK_KEYS", &new)])
        .await
        .caller(&token)
        .get(&path)
        .await
        .refused(401, "AUTH_INVALID_TOKEN");
}

#[tokio::test]
async fn a_second_issuer_is_found_by_discovery_and_has_subjects_of_its_own() {
    let (mint, listener) =
        (TokenMint::generate().unwrap(), tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap());
    let issuer = format!("http://{}/", listener.local_addr().unwrap());
    let point = mint.public_key.parse::<rubrica_evidence::jwk::Base64>().unwrap().0;
    let key = rubrica_evidence::jwk::Jwk::p256(&point[27..59], &point[59..]).unwrap();
    let provider = Router::new()
        .route("/.well-known/openid-configuration", get(Json(json!({ "jwks_uri": format!("{issuer}keys") }))))
        .route("/keys", get(Json(json!({ "keys": [key] }))));
    let _server = Stack::serve(listener, provider);
    let app = App::with()
        .workers(&[])
        .setting("RUBRICA_OIDC_ISSUER", &issuer)
        .setting("RUBRICA_OIDC_CLIENT_ID", "web")
        .start()
        .await;

    let (operator, exp) = (rubrica::local::OPERATOR, app.stack.clock.now().seconds() + 600);
    let claims = json!({ "iss": issuer, "aud": "web", "sub": operator, "exp": exp });
    let me = app.caller(&mint.sign(&claims).unwrap()).get(ME).await.ok();
    assert_eq!((&me["subject"], &me["operator"]), (&json!(format!("oidc:{operator}")), &json!(false)));
    assert_eq!(app.signed_in(operator).get(ME).await.ok()["operator"], true);
    app.caller(&app.stack.deployment.tokens.sign(&claims).unwrap()).get(ME).await.refused(401, "AUTH_INVALID_TOKEN");
}
