use evenkeel_kernel::ConstructError;
use evenkeel_loader::LoadError;
use evenkeel_model::Fault;

/// Why there is no plan. Items that fit nowhere are no error: the plan lists them as unplaced.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct PackError(Cause);

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error(transparent)]
    Construct(#[from] ConstructError),
    #[error("cannot start the threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error("the plan to start from is not legal for the job: {}", first(.0))]
    IllegalStart(Vec<Fault>),
    #[error("{0}")]
    Pins(String),
    #[error("the solver's plan is not legal, which is a fault in Evenkeel: {}", first(.0))]
    IllegalResult(Vec<Fault>),
}

fn first(faults: &[Fault]) -> String {
    faults.first().map(Fault::to_string).unwrap_or_default()
}

impl PackError {
    pub(crate) fn new(cause: impl Into<Cause>) -> Self {
        Self(cause.into())
    }

    /// Whether the job, the pins or the plan to start from is at fault, and not a rule, the system or Evenkeel.
    pub fn is_bad_input(&self) -> bool {
        match &self.0 {
            Cause::Load(_) | Cause::IllegalStart(_) | Cause::Pins(_) => true,
            Cause::Construct(error) => error.is_bad_input(),
            Cause::Threads(_) | Cause::IllegalResult(_) => false,
        }
    }
}
