//! A help desk: customers use a Rust service, and staff use Django's admin, on one database.

mod api;
mod django;
mod models;

use std::env;
use std::net::Ipv4Addr;
use std::process::ExitCode;

use sqlx::{PgPool, SqlitePool};
use tokio::net::TcpListener;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    let outcome = tokio::select! {
        outcome = serve() => outcome,
        _ = tokio::signal::ctrl_c() => Ok(()),
    };
    outcome
        .inspect_err(|problem| eprintln!("error: {problem}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

async fn serve() -> Outcome<()> {
    let (port, admin_port) = match env::args().skip(1).map(|port| port.parse()).collect::<Vec<_>>()[..] {
        [] => (3000, 8000),
        [Ok(port), Ok(admin_port)] => (port, admin_port),
        _ => return Err("give no arguments, or the ports of the service and of the admin".into()),
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await;
    let listener = listener.map_err(|error| format!("cannot listen on port {port}: {error}"))?;

    // Not DATABASE_URL, which may name the database of another project.
    let url = env::var("HELPDESK_DATABASE").unwrap_or(format!("sqlite:{}/db.sqlite3", django::BACKEND));
    let mut admin = django::start(&url, admin_port).await?;
    let router = if url.starts_with("sqlite:") {
        api::router(SqlitePool::connect(&url).await?)
    } else {
        api::router(PgPool::connect(&url).await?)
    };
    println!(
        "Service:  http://{}/tickets\nAdmin:    http://127.0.0.1:{admin_port}/admin/",
        listener.local_addr()?
    );
    tokio::select! {
        served = axum::serve(listener, router) => Ok(served?),
        status = admin.wait() => Err(format!("the admin stopped with {}", status?).into()),
    }
}
