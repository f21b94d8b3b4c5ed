//! `habicht_kernel_*`.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use habicht::{Error, Evaluation, Expr, InterruptHandle, Kernel, Output};

use crate::boundary::{Failure, Out, OwnedText, Status, Text, guarded, present, returning};
use crate::expr::Owned;

/// `habicht_kernel`.
struct Handle {
    kernel: Mutex<Kernel>,
    interrupt: InterruptHandle,
    output: Arc<Mutex<Vec<Output>>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn with_kernel(
    handle: Option<&Handle>,
    change: impl FnOnce(&mut Kernel) -> Result<(), Failure>,
) -> Status {
    guarded(|| change(&mut lock(&present(handle)?.kernel)))
}

impl Handle {
    fn evaluate(
        &self,
        run: impl FnOnce(&mut Kernel) -> Result<Evaluation, Error>,
    ) -> Result<Owned, Failure> {
        let mut kernel = lock(&self.kernel);
        lock(&self.output).clear();
        Ok(Some(Box::new(run(&mut kernel)?.value)))
    }

    fn lines(&self, messages: bool) -> OwnedText {
        let _idle = lock(&self.kernel);
        let is_wanted = |item: &&Output| matches!(item, Output::Message(_)) == messages;
        String::from_iter(
            lock(&self.output).iter().filter(is_wanted).map(|item| format!("{item}\n")),
        )
        .into()
    }
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_new(out: Out<Option<Box<Handle>>>) -> Status {
    returning(out, || {
        let (mut kernel, output) = (Kernel::new(), Arc::<Mutex<Vec<Output>>>::default());
        let shared = Arc::clone(&output);
        kernel.on_output(move |item| lock(&shared).push(item));
        Ok(Some(Box::new(Handle {
            interrupt: kernel.interrupt_handle(),
            kernel: Mutex::new(kernel),
            output,
        })))
    })
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_free(_: Option<Box<Handle>>) {}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_eval(handle: Option<&Handle>, text: Text, out: Out<Owned>) -> Status {
    returning(out, || {
        text.read().and_then(|text| present(handle)?.evaluate(|kernel| kernel.eval(text)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_eval_expr(
    handle: Option<&Handle>,
    input: Option<&Expr>,
    out: Out<Owned>,
) -> Status {
    returning(out, || {
        present(input).and_then(|input| present(handle)?.evaluate(|kernel| kernel.eval_expr(input)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_messages(handle: Option<&Handle>, out: Out<OwnedText>) -> Status {
    returning(out, || Ok(present(handle)?.lines(true)))
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_printed(handle: Option<&Handle>, out: Out<OwnedText>) -> Status {
    returning(out, || Ok(present(handle)?.lines(false)))
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_set(
    handle: Option<&Handle>,
    name: Text,
    value: Option<&Expr>,
) -> Status {
    with_kernel(handle, |kernel| Ok(kernel.set(name.read()?, present(value)?)?))
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_interrupt(handle: Option<&Handle>) -> Status {
    guarded(|| present(handle).map(|handle| handle.interrupt.interrupt()))
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_set_limits(
    handle: Option<&Handle>,
    seconds: f64,
    bytes: u64,
) -> Status {
    with_kernel(handle, |kernel| {
        let time = Duration::try_from_secs_f64(seconds).map_err(|_| {
            Failure::invalid("The time limit is negative, too large or not finite.")
        })?;
        kernel.set_time_limit((seconds > 0.0).then_some(time));
        kernel.set_memory_limit((bytes > 0).then_some(bytes));
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_set_threads(handle: Option<&Handle>, count: usize) -> Status {
    with_kernel(handle, |kernel| Ok(kernel.set_threads(count)?))
}

#[unsafe(no_mangle)]
extern "C" fn habicht_kernel_set_file_access(handle: Option<&Handle>, allowed: bool) -> Status {
    with_kernel(handle, |kernel| {
        kernel.set_file_access(allowed);
        Ok(())
    })
}
