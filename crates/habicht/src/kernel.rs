//! A session: definitions, history and limits.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use habicht_builtins::{help, hints};
use habicht_eval::{Args, Attributes, Definition, Evaluator, Stop};
use habicht_expr::{Parser, Symbol, sym};
use habicht_rings::{Budget, Interrupt};

use crate::boxes::without_boxes;
use crate::expr::symbol;
use crate::threads::{self, Pool};
use crate::{Error, Evaluation, Expr, Format, Output, Progress, SyntaxError};

/// Evaluates expressions and keeps definitions and history. Two kernels share nothing.
///
/// ```
/// let mut kernel = habicht::Kernel::new();
/// kernel.eval("f[0] = 1; f[n_] := n f[n - 1]")?;
/// assert_eq!(kernel.eval("f[5]")?.value, 120.into());
/// # Ok::<(), habicht::Error>(())
/// ```
pub struct Kernel {
    evaluator: Evaluator,
    outbox: Arc<Mutex<Outbox>>,
    interrupt: Interrupt,
    /// Holds the interrupt and the progress callback; each evaluation adds its limits.
    budget: Budget,
    time_limit: Option<Duration>,
    memory_limit: Option<u64>,
    pool: Option<Pool>,
}

#[derive(Default)]
struct Outbox {
    kept: Vec<Output>,
    callback: Option<Box<dyn FnMut(Output) + Send>>,
}

pub(crate) fn limited(budget: &Budget, (time, memory): (Option<Duration>, Option<u64>)) -> Budget {
    let budget = time.map_or(budget.clone(), |limit| budget.with_time_limit(limit));
    memory.map_or(budget.clone(), |limit| budget.with_memory_limit(limit))
}

fn open(outbox: &Mutex<Outbox>) -> MutexGuard<'_, Outbox> {
    outbox.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops a kernel's evaluation from another thread or from a signal handler.
///
/// ```
/// let mut kernel = habicht::Kernel::new();
/// let handle = kernel.interrupt_handle();
/// let worker = std::thread::spawn(move || kernel.eval("While[True]"));
/// while !worker.is_finished() {
///     handle.interrupt();
/// }
/// assert_eq!(worker.join().unwrap().unwrap_err(), habicht::Error::Interrupted);
/// ```
#[derive(Clone, Debug)]
pub struct InterruptHandle(Interrupt);

impl InterruptHandle {
    /// Makes the evaluation under way end with [`Error::Interrupted`]. If there is none, nothing
    /// happens.
    pub fn interrupt(&self) {
        self.0.raise();
    }
}

impl Default for Kernel {
    fn default() -> Self {
        Self::new()
    }
}

impl Kernel {
    /// A kernel with the builtins, no time or memory limit, all cores, and access to files.
    pub fn new() -> Self {
        let (outbox, interrupt) = (Arc::<Mutex<Outbox>>::default(), Interrupt::default());
        let shared = Arc::clone(&outbox);
        let sink = move |output| match &mut *open(&shared) {
            Outbox { callback: Some(callback), .. } => callback(Output::from_inner(output)),
            Outbox { kept, .. } => kept.push(Output::from_inner(output)),
        };
        let evaluator = Evaluator::new(habicht_builtins::all(), Box::new(sink));
        let budget = Budget::default().with_interrupt(interrupt.clone());
        Self {
            evaluator,
            outbox,
            interrupt,
            budget,
            time_limit: None,
            memory_limit: None,
            pool: None,
        }
    }

    /// Evaluates the inputs of `text` in order, and gives the value of the last. A line break ends
    /// an input wherever it is complete. The limits apply to the text as a whole.
    ///
    /// ```
    /// assert_eq!(habicht::Kernel::new().eval("1 +\n2\n% + 1")?.value, 4.into());
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn eval(&mut self, text: &str) -> Result<Evaluation, Error> {
        self.interrupt.clear();
        let inputs = self.read(text, &self.budget).map_err(|error| match self.budget.check() {
            Ok(()) => error.into(),
            Err(stopped) => Error::from_inner(stopped),
        })?;
        self.run(&inputs)
    }

    /// Evaluates an expression as one input.
    ///
    /// ```
    /// let call = habicht::Expr::symbol("GCD")?.call([12, 18]);
    /// assert_eq!(habicht::Kernel::new().eval_expr(&call)?.value, 6.into());
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn eval_expr(&mut self, input: &Expr) -> Result<Evaluation, Error> {
        self.interrupt.clear();
        self.run(std::slice::from_ref(input))
    }

    /// [`eval_expr`](Self::eval_expr), but the input takes no line number and leaves `%` alone.
    ///
    /// ```
    /// let mut kernel = habicht::Kernel::new();
    /// kernel.eval("5")?;
    /// assert_eq!(kernel.eval_aside(&"% + 1".parse()?)?.value, 6.into());
    /// assert_eq!(kernel.eval("%")?.value, 5.into());
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn eval_aside(&mut self, input: &Expr) -> Result<Evaluation, Error> {
        let lines = self.evaluator.history.len();
        let evaluation = self.eval_expr(input);
        self.evaluator.history.truncate(lines);
        evaluation
    }

    /// Whether `expr` is seen at a glance to be mathematics and no program, so that evaluating it
    /// leaves this kernel as it is.
    ///
    /// ```
    /// let kernel = habicht::Kernel::new();
    /// assert!(kernel.is_formula(&"{f[x] + Sin[2] < 1}".parse()?));
    /// assert!(!kernel.is_formula(&"1 + (x = 2)".parse()?));
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn is_formula(&self, expr: &Expr) -> bool {
        const GLANCE: usize = 10_000;
        const STRUCTURE: &str = "List Rule Root Function Slot Subscript And Or Not Equal Unequal \
                                 Less LessEqual Greater GreaterEqual Exists ForAll";
        let is_inert = |head: Symbol| {
            self.evaluator.definition(head).is_none_or(|own| {
                own.builtin.is_some() && own.attributes.contains(Attributes::NumericFunction)
            }) || STRUCTURE.split(' ').any(|name| name == head.name())
        };
        let is_plain =
            |symbol| self.evaluator.definition(symbol).is_none_or(|own| own.builtin.is_some());
        let (mut waiting, mut seen) = (vec![&expr.0], 0);
        while let Some(part) = waiting.pop() {
            let parts = part.as_packed().map_or_else(|| part.args(), |sum| sum.generators());
            seen += parts.len();
            let is_harmless = match part.as_call() {
                Some(_) => part.call_head().is_some_and(is_inert),
                None => part.as_symbol().is_none_or(is_plain),
            };
            if seen > GLANCE || !is_harmless {
                return false;
            }
            waiting.extend(parts);
        }
        true
    }

    /// Splits `text` into its inputs, without evaluating them.
    ///
    /// ```
    /// assert_eq!(habicht::Kernel::new().parse("a = {1,\n2}\nb")?.len(), 2);
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Vec<Expr>, SyntaxError> {
        self.read(text, &Budget::default())
    }

    fn read(&self, text: &str, budget: &Budget) -> Result<Vec<Expr>, SyntaxError> {
        let text = &without_boxes(text)?;
        let inputs = Parser::new(text, self.evaluator.nesting_limit(), budget);
        inputs
            .map(|input| input.map(Expr).map_err(|error| SyntaxError::locate(error, text)))
            .collect()
    }

    fn limited_budget(&self) -> Budget {
        limited(&self.budget, (self.time_limit, self.memory_limit))
    }

    fn run(&mut self, inputs: &[Expr]) -> Result<Evaluation, Error> {
        let (budget, interrupt) = (self.limited_budget(), &self.interrupt);
        let work = || {
            self.evaluator.with_budget(&budget, |evaluator| {
                inputs.iter().try_fold(sym::Null.into(), |_, input| {
                    match evaluator.run_input(&input.0) {
                        Err(Stop::Abort) if !interrupt.is_raised() => Ok(sym::Aborted.into()),
                        outcome => outcome,
                    }
                })
            })
        };
        let value = threads::within(self.pool.as_mut(), work)?;
        let output = std::mem::take(&mut open(&self.outbox).kept);
        Ok(Evaluation { value: Expr(value.map_err(Error::from_stop)?), output })
    }

    /// Answers the commands of an SMT-LIB script as they come, and gives the number of errors among
    /// the responses. The limits hold for each command; an interrupt ends the script. The kernel's
    /// definitions play no part.
    ///
    /// ```
    /// let script = "(declare-const x Real) (assert (< (* x x) 0)) (check-sat)";
    /// let mut responses = Vec::new();
    /// habicht::Kernel::new().run_smt(script.as_bytes(), |line| responses.push(line.to_owned()))?;
    /// assert_eq!(responses, ["unsat"]);
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn run_smt(
        &mut self,
        script: impl std::io::BufRead + Send,
        respond: impl FnMut(&str) + Send,
    ) -> Result<usize, Error> {
        self.interrupt.clear();
        let (budget, limits) = (&self.budget, (self.time_limit, self.memory_limit));
        let work = || habicht_reals::smt::converse(script, || limited(budget, limits), respond);
        threads::within(self.pool.as_mut(), work)?.map_err(Error::from_inner)
    }

    /// [`Expr::format`] under this kernel's interrupt and limits, for values that may be huge.
    ///
    /// ```
    /// let mut kernel = habicht::Kernel::new();
    /// let value = kernel.eval("2 x")?.value;
    /// assert_eq!(kernel.format(&value, habicht::Format::Input)?, "2*x");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn format(&self, expr: &Expr, format: Format) -> Result<String, Error> {
        self.interrupt.clear();
        let budget = self.limited_budget();
        threads::run(|| expr.0.to_text(format.style(), &budget))
    }

    /// The lines of a `MatrixForm` or `TableForm` with its columns lined up; else `None`.
    ///
    /// ```
    /// let table = habicht::Kernel::new().format_table(&"TableForm[{{1, 2}, {30, 4}}]".parse()?)?;
    /// assert_eq!(table.unwrap(), "1    2\n30   4");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn format_table(&self, expr: &Expr) -> Result<Option<String>, Error> {
        self.interrupt.clear();
        let budget = self.limited_budget();
        threads::run(|| expr.0.to_table(&budget))
    }

    /// Makes `Print` show tables as [`format_table`](Self::format_table) does. By default it shows
    /// their lists.
    pub fn set_printed_tables(&mut self, lined_up: bool) {
        self.evaluator.prints_tables = lined_up;
    }

    /// Gives the variable `name` a value, as `name := value` would.
    ///
    /// ```
    /// let mut kernel = habicht::Kernel::new();
    /// kernel.set("v", habicht::Expr::list([3, 4]))?;
    /// assert_eq!(kernel.eval("v . v")?.value, 25.into());
    /// assert!(kernel.set("Pi", 3).is_err());
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn set(&mut self, name: &str, value: impl Into<Expr>) -> Result<(), Error> {
        let name = self.evaluator.read_name(symbol(name)?);
        self.evaluator.set_value(name, value.into().0).map_err(Error::from_stop)
    }

    /// Makes `name` a protected function that calls `function` with its evaluated arguments, and
    /// that `?name` describes with `help`. An `Err` leaves the call unevaluated, with the message
    /// `name::failed`. The name of a builtin of version 0.1 is refused; a later one gives way.
    ///
    /// ```
    /// let mut kernel = habicht::Kernel::new();
    /// kernel.register("Twice", "Twice[x] is 2 x.", |args| match args {
    ///     [x] => Ok(x.clone() * 2),
    ///     _ => Err("One argument is expected.".into()),
    /// })?;
    /// assert_eq!(kernel.eval("Twice[a + a]")?.value.to_string(), "4 a");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn register(
        &mut self,
        name: &str,
        help: &str,
        function: impl Fn(&[Expr]) -> Result<Expr, String> + Send + Sync + 'static,
    ) -> Result<(), Error> {
        let name = symbol(name)?;
        if habicht_builtins::all()
            .any(|builtin| builtin.name == name.name() && !builtin.gives_way())
        {
            return Err(Error::Invalid(format!("{name} is a builtin and cannot be replaced.")));
        }
        let host = move |args: &Args| {
            let value = function(&Vec::from_iter(args.iter().cloned().map(Expr)));
            value.map(|value| value.0).map_err(|text| Stop::message("failed", text))
        };
        let texts = vec![("usage".to_owned(), Expr::string(help).0)];
        self.evaluator.give_way(name);
        *self.evaluator.definition_mut(name) = Definition {
            host: Some(Arc::new(host)),
            attributes: Attributes::Protected,
            texts,
            ..Default::default()
        };
        Ok(())
    }

    /// A handle with which another thread can stop this kernel's evaluations.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        InterruptHandle(self.interrupt.clone())
    }

    /// Limits how long each evaluation may take.
    ///
    /// ```
    /// let mut kernel = habicht::Kernel::new();
    /// kernel.set_time_limit(Some(std::time::Duration::from_millis(10)));
    /// assert_eq!(kernel.eval("While[True]").unwrap_err(), habicht::Error::TimeLimit);
    /// ```
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.time_limit = limit;
    }

    /// Limits by how many bytes the process may grow during each evaluation.
    ///
    /// ```
    /// let mut kernel = habicht::Kernel::new();
    /// kernel.set_memory_limit(Some(10_000_000));
    /// assert_eq!(kernel.eval("Range[10^7]").unwrap_err(), habicht::Error::MemoryLimit);
    /// ```
    pub fn set_memory_limit(&mut self, bytes: Option<u64>) {
        self.memory_limit = bytes;
    }

    /// Gives the kernel a pool of up to 1024 threads of its own. With 0, the default, it uses the
    /// current rayon pool, which has one thread for each core.
    ///
    /// ```
    /// habicht::Kernel::new().set_threads(1)?;
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn set_threads(&mut self, count: usize) -> Result<(), Error> {
        const MOST: usize = 1024;
        if count > MOST {
            return Err(Error::Invalid(format!("The number of threads must be at most {MOST}.")));
        }
        self.pool = (count > 0).then(|| Pool::new(count)).transpose()?;
        Ok(())
    }

    /// Allows or forbids `Get`, `Put` and everything else that touches files.
    ///
    /// ```
    /// let mut kernel = habicht::Kernel::new();
    /// kernel.set_file_access(false);
    /// assert_eq!(kernel.eval(r#"Put[1, "a.wl"]"#)?.value.to_string(), "$Failed");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn set_file_access(&mut self, allowed: bool) {
        self.evaluator.may_use_files = allowed;
    }

    /// Hands printed lines and messages to `callback` as they are made, instead of collecting them
    /// in the [`Evaluation`]. That way they also arrive when the evaluation ends in an error.
    ///
    /// ```
    /// let (sender, lines) = std::sync::mpsc::channel();
    /// let mut kernel = habicht::Kernel::new();
    /// kernel.on_output(move |output| sender.send(output.to_string()).unwrap());
    /// kernel.eval("Print[6 7]")?;
    /// assert_eq!(lines.recv().unwrap(), "42");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn on_output(&mut self, callback: impl FnMut(Output) + Send + 'static) {
        open(&self.outbox).callback = Some(Box::new(callback));
    }

    /// Has long methods report their progress. The calls are frequent and come from any of the
    /// working threads, so `callback` should be quick.
    ///
    /// ```
    /// let mut kernel = habicht::Kernel::new();
    /// kernel.on_progress(|p| eprintln!("{}: {} of {}", p.method, p.done, p.total));
    /// ```
    pub fn on_progress(&mut self, callback: impl Fn(Progress) + Send + Sync + 'static) {
        let report = move |p: habicht_rings::Progress| {
            callback(Progress { method: p.method, done: p.done, total: p.total })
        };
        self.budget = self.budget.with_progress(Arc::new(report));
    }

    /// The `n` of the next `In[n]`.
    ///
    /// ```
    /// assert_eq!(habicht::Kernel::new().line(), 1);
    /// ```
    pub fn line(&self) -> usize {
        self.evaluator.history.len() + 1
    }

    /// The names of the builtins and of the symbols with definitions, in dictionary order.
    ///
    /// ```
    /// assert!(habicht::Kernel::new().names().contains(&"Table".to_owned()));
    /// ```
    pub fn names(&self) -> Vec<String> {
        habicht_builtins::defined_symbols(&self.evaluator).iter().map(Symbol::to_string).collect()
    }

    /// What `?name` shows, if anything is known about the name.
    ///
    /// ```
    /// assert!(habicht::Kernel::new().help("Sqrt").unwrap().starts_with("Sqrt[x] is"));
    /// ```
    pub fn help(&self, name: &str) -> Option<String> {
        help::describe(&self.evaluator, self.evaluator.look_up(symbol(name).ok()?).ok()?)
    }

    /// One line for each likely slip in an input that has been evaluated: a misspelt builtin, a
    /// call with parentheses, a well-known function that Habicht lacks, a builtin that gave way.
    ///
    /// ```
    /// let hints = habicht::Kernel::new().hints(&"sqrt[2]".parse()?);
    /// assert!(hints[0].contains("Sqrt"));
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn hints(&self, input: &Expr) -> Vec<String> {
        hints::for_input(&self.evaluator, &input.0)
    }
}
