//! The list of jobs. To add one, add its line at the end.

use super::job::Job;
use super::remote::{self, Update, WorkerKind};

/// Builds the one request type and the one reply type from the list of jobs, each with its kind of worker.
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
            pub fn worker(&self) -> WorkerKind {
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
                let serve = match self.worker() {
                    WorkerKind::Run => serve::<{ WorkerKind::Run as u8 }>,
                    WorkerKind::Tools => serve::<{ WorkerKind::Tools as u8 }>,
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
            $(if const { WorkerKind::$worker as u8 == WORKER } {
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
    Tools: Recover(RecoverJob),
    Tools: RandomRun(RandomRunJob),
    Tools: Simulate(SimulateJob),
    Tools: LookAhead(LookAheadJob),
    Run: Balance(BalanceJob),
    Tools: Open(OpenJob),
    Tools: Export(ExportJob),
    Tools: Link(LinkJob),
    Run: Schedule(ScheduleJob),
    Tools: Tradeoff(TradeoffJob),
    Run: Classes(ClassesJob),
    Run: Branches(BranchesJob),
    Tools: Restore(RestoreJob),
    Tools: Sweep(SweepJob),
    Tools: Compare(CompareJob),
    Tools: Report(ReportJob),
    Tools: Layout(LayoutJob),
    Tools: Lesson(LessonJob),
    Tools: Exercise(ExerciseJob),
    Tools: Classify(ClassifyJob),
    Tools: StateGraph(StateGraphJob),
    Tools: Boundary(BoundaryJob),
    Tools: Structure(StructureJob),
    Tools: Verdicts(VerdictsJob),
    Tools: Supervise(SuperviseJob),
    Tools: Impact(ImpactJob),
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
