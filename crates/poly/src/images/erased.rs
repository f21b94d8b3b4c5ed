//! A kernel without its type, so that the engine is compiled once for all kernels.

use super::{Image, Kernel};
use habicht_rings::lanes::{Lanes, MAX_LANES, Mask, Montgomery};
use habicht_rings::{Budget, Result};

/// [`Kernel::run`] for one kind of lanes.
trait Run<L: Lanes>: Sync {
    fn run_in(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<L::Vector>,
        budget: &Budget,
    ) -> Result<Mask>;
}

impl<L: Lanes, K: Kernel> Run<L> for K {
    fn run_in(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<L::Vector>,
        budget: &Budget,
    ) -> Result<Mask> {
        self.run(lanes, inputs, image, budget)
    }
}

pub struct Erased<'a, L: Lanes> {
    in_lanes: &'a dyn Run<L>,
    alone: &'a dyn Run<Montgomery>,
    pub work: f64,
}

impl<'a, L: Lanes> Erased<'a, L> {
    pub fn new(kernel: &'a impl Kernel) -> Self {
        Erased { in_lanes: kernel, alone: kernel, work: kernel.work() }
    }

    /// One image that is right in every lane, as numerators and denominators.
    #[inline(always)]
    pub fn image(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        [numerators, denominators]: [&mut [L::Vector]; 2],
        scratch: &mut Vec<L::Vector>,
        budget: &Budget,
    ) -> Result<()> {
        let diverged = self.in_lanes.run_in(
            lanes,
            inputs,
            Image { numerators, denominators, scratch },
            budget,
        )?;
        for lane in (0..L::COUNT).filter(|lane| diverged >> lane & 1 == 1) {
            self.redo(lanes, lane, inputs, [&mut *numerators, &mut *denominators], budget)?;
        }
        Ok(())
    }

    /// Computes one lane of an image alone.
    #[cold]
    fn redo(
        &self,
        lanes: L,
        lane: usize,
        inputs: &[L::Vector],
        outputs: [&mut [L::Vector]; 2],
        budget: &Budget,
    ) -> Result<()> {
        let alone = Montgomery::new(lanes.prime(lane));
        let inputs: Vec<u64> =
            inputs.iter().map(|&value| alone.constant(lanes.unpack(value)[lane])).collect();
        let [mut numerators, mut denominators] =
            [vec![0; outputs[0].len()], vec![alone.constant(1); outputs[1].len()]];
        let image = Image {
            numerators: &mut numerators,
            denominators: &mut denominators,
            scratch: &mut Vec::new(),
        };
        self.alone.run_in(alone, &inputs, image, budget)?;
        for (value, found) in
            outputs.into_iter().flatten().zip(numerators.into_iter().chain(denominators))
        {
            let mut residues: [u64; MAX_LANES] = lanes.unpack(*value);
            residues[lane] = alone.unpack(found)[0];
            *value = lanes.pack(residues);
        }
        Ok(())
    }
}
