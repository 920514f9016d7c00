//! The list of jobs. To add one, add its line at the end.

use super::job::Job;
use super::remote::{self, Update, WorkerKind};

/// Builds the one request type and the one reply type from the list of jobs, each with the least worker that has it.
macro_rules! jobs {
    ($($worker:ident: $name:ident($job:ident),)*) => {
        #[derive(serde::Serialize)]
        pub enum Request {
            $($name(Box<super::$job>),)*
        }

        #[derive(serde::Deserialize)]
        pub enum Reply {
            $($name(Box<Update<<super::$job as Job>::Progress, <super::$job as Job>::Answer>>),)*
        }

        /// A job that can be sent to a worker.
        pub trait Remote: Job + Sized + 'static {
            fn into_request(self) -> Request;
            fn from_reply(reply: Reply) -> Option<Update<Self::Progress, Self::Answer>>;
        }

        impl Request {
            pub fn least_worker(&self) -> WorkerKind {
                match self {
                    $(Self::$name(_) => WorkerKind::$worker,)*
                }
            }

            pub fn encode(&self) -> Vec<u8> {
                remote::encode(self)
            }

            /// Does here what page and worker do between them, bytes and all.
            #[cfg(test)]
            pub fn serve(self, send: &mut dyn FnMut(Reply)) {
                let serve = match self.least_worker() {
                    WorkerKind::Starter => serve::<{ WorkerKind::Starter as u8 }>,
                    WorkerKind::Full => serve::<{ WorkerKind::Full as u8 }>,
                };
                serve(&self.encode(), &mut |reply| send(Reply::decode(reply).unwrap())).unwrap();
            }
        }

        impl Reply {
            pub fn decode(bytes: &[u8]) -> postcard::Result<Self> {
                postcard::from_bytes(bytes)
            }
        }

        /// The `Serve` of one `WorkerKind`.
        pub fn serve<const WORKER: u8>(request: &[u8], send: &mut dyn FnMut(&[u8])) -> postcard::Result<()> {
            enum Position {
                $($name,)*
            }
            let (position, job) = postcard::take_from_bytes::<u32>(request)?;
            $(if const { WorkerKind::$worker as u8 <= WORKER } {
                if position == Position::$name as u32 {
                    return remote::serve_job::<super::$job>(position, job, send);
                }
            })*
            Err(postcard::Error::DeserializeBadEnum)
        }

        $(impl Remote for super::$job {
            fn into_request(self) -> Request {
                Request::$name(Box::new(self))
            }

            fn from_reply(reply: Reply) -> Option<Update<Self::Progress, Self::Answer>> {
                if let Reply::$name(update) = reply { Some(*update) } else { None }
            }
        })*
    };
}

jobs! {
    Full: Recover(RecoverJob),
    Full: RandomRun(RandomRunJob),
    Full: Simulate(SimulateJob),
    Full: LookAhead(LookAheadJob),
    Starter: Balance(BalanceJob),
    Full: Open(OpenJob),
    Full: Export(ExportJob),
    Full: Link(LinkJob),
    Starter: Schedule(ScheduleJob),
    Full: Tradeoff(TradeoffJob),
    Starter: Classes(ClassesJob),
    Starter: Branches(BranchesJob),
    Full: Restore(RestoreJob),
    Full: Sweep(SweepJob),
    Full: Compare(CompareJob),
    Full: Report(ReportJob),
    Full: Layout(LayoutJob),
    Full: Lesson(LessonJob),
    Full: Exercise(ExerciseJob),
    Full: Classify(ClassifyJob),
    Full: StateGraph(StateGraphJob),
    Full: Boundary(BoundaryJob),
    Full: Structure(StructureJob),
    Full: Verdicts(VerdictsJob),
    Full: Supervise(SuperviseJob),
    Full: Impact(ImpactJob),
}

#[cfg(test)]
mod tests {
    use crate::net::file;
    use crate::service::{Job, LayoutJob, Remote, Update, examples};

    #[test]
    fn every_example_crosses_to_a_worker_and_back_whole() {
        for example in examples::ALL {
            let job = || LayoutJob { net: file::read(example.text).unwrap().net, nodes: Vec::new() };
            let mut answers = Vec::new();
            job().into_request().serve(&mut |reply| {
                if let Some(Update::Done(answer)) = LayoutJob::from_reply(reply) {
                    answers.push(answer);
                }
            });
            assert_eq!(answers, [job().run(&mut drop)], "{}", example.id);
        }
    }
}
