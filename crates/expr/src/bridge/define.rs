//! Tells the coefficients what the generators stand for.

use std::sync::Arc;

use habicht_algebra::coefficients::Definition;
use habicht_rings::{Integer, Result, Ring};

use super::algebraic::is_explicit;
use super::identities::{Sampler, entangled};
use super::pieces::{Family, imaginary};
use super::{Bridge, Knowledge, root_of};
use crate::sym;

impl Bridge<'_> {
    /// Inner generators come first.
    pub(super) fn define_generators(&mut self, knowledge: Knowledge) -> Result<()> {
        let (ring, unit) = (self.exact.ring().clone(), imaginary());
        let simple = self.generators.places.iter().filter(|(family, _)| {
            family.1.is_none() && (family.0.as_number().is_some() || family.0.has_head(sym::Root))
        });
        let mut simple = Vec::from_iter(simple.map(|(family, place)| (family.0.clone(), *place)));
        simple.sort_by_key(|(_, place)| place.variable);
        for (base, place) in simple {
            let radical = |radicand: &Integer, index| Definition::Radical {
                radicand: ring.integer(radicand).into(),
                index,
            };
            let definition = match base.as_integer() {
                Some(radicand) => Some(radical(radicand, place.index)),
                None if base == unit.0 => Some(radical(&Integer::small(-1), 2 * place.index)),
                None if knowledge > Knowledge::Surds => {
                    root_of(&base, ring.budget())?.map(Definition::Root)
                }
                _ => None,
            };
            definition
                .into_iter()
                .for_each(|definition| self.exact.define(place.variable, definition));
        }
        if knowledge == Knowledge::Surds {
            return Ok(());
        }
        let radicals =
            self.generators.radicals.iter().filter(|f| **f != unit && f.0.as_integer().is_none());
        let (explicit, others): (Vec<Family>, _) =
            radicals.cloned().partition(|f| is_explicit(&f.0));
        explicit.iter().try_for_each(|family| self.define_radical(family))?;
        for (family, name) in std::mem::take(&mut self.generators.names) {
            let definition =
                Definition::Name { value: self.read(&name.value)?, is_real: name.is_real };
            self.exact.define(self.generators.places[&family].variable, definition);
        }
        others.iter().try_for_each(|family| self.define_radical(family))?;
        if knowledge == Knowledge::Identities {
            let variables = entangled(self.generators(), |v| self.exact.is_numeric(v));
            if !variables.is_empty() {
                self.exact.entangle(variables);
                let sampler = Sampler::new(self.generators().to_vec(), ring.budget().clone());
                self.exact.set_identities(Arc::new(sampler));
            }
            self.has_all_roots = self.exact.has_all_roots();
        }
        self.generators.accuracy.into_iter().for_each(|bits| self.exact.set_accuracy(bits));
        Ok(())
    }

    fn define_radical(&mut self, family: &Family) -> Result<()> {
        let (place, radicand) = (self.generators.places[family], self.read(&family.0)?);
        self.exact.define(place.variable, Definition::Radical { radicand, index: place.index });
        Ok(())
    }
}
